from django.urls import path

from railtrainer.materials.timetables import importing, views, working

urlpatterns = [
    path("", views.timetables, name="timetables"),
    path("import/", importing.preview, name="import_timetable"),
    path("import/save/", importing.save, name="save_timetable"),
    path("<int:timetable_id>/", views.timetable, name="timetable"),
    path("<int:timetable_id>/rename/", views.rename, name="rename_timetable"),
    path("<int:timetable_id>/delete/", views.delete, name="delete_timetable"),
    path("<int:timetable_id>/export.csv", views.export, name="export_timetable"),
    path("<int:timetable_id>/trains/<int:booking_id>/", views.train, name="timetable_train"),
    path(
        "<int:timetable_id>/trains/<int:booking_id>/delete/",
        views.delete_train,
        name="delete_timetable_train",
    ),
    path("<int:timetable_id>/work/", working.work, name="work_timetable"),
    path("<int:timetable_id>/shift/", working.shift, name="timetable_shift"),
]
