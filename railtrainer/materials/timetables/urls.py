from django.urls import path

from railtrainer.materials.timetables import simulator_views, views
from railtrainer.materials.timetables.forms import NameForm
from railtrainer.materials.timetables.kind import TIMETABLE_KIND
from railtrainer.materials.timetables.preview import PreviewedForm, UploadForm
from railtrainer.materials.views import (
    accept_preview_view,
    delete_view,
    export_view,
    list_view,
    preview_view,
)

urlpatterns = [
    path("", list_view(TIMETABLE_KIND, NameForm), name="timetables"),
    path("import/", preview_view(TIMETABLE_KIND, UploadForm), name="import_timetable"),
    path("import/save/", accept_preview_view(TIMETABLE_KIND, PreviewedForm), name="save_timetable"),
    path("<int:timetable_id>/", views.timetable, name="timetable"),
    path("<int:timetable_id>/rename/", views.rename, name="rename_timetable"),
    path("<int:timetable_id>/delete/", delete_view(TIMETABLE_KIND), name="delete_timetable"),
    path("<int:timetable_id>/export.csv", export_view(TIMETABLE_KIND), name="export_timetable"),
    path("<int:timetable_id>/trains/<int:booking_id>/", views.train, name="timetable_train"),
    path(
        "<int:timetable_id>/trains/<int:booking_id>/delete/",
        views.delete_train,
        name="delete_timetable_train",
    ),
    path("<int:timetable_id>/work/", simulator_views.work, name="work_timetable"),
    path("<int:timetable_id>/shift/", simulator_views.shift, name="timetable_shift"),
]
