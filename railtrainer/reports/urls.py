from django.urls import include, path

from railtrainer.reports import class_views, library_views, manual_views, run_views, views

of_a_class = [
    path("", class_views.dashboard, name="dashboard"),
    path("people/<int:user_id>/", class_views.result_sheet, name="result_sheet"),
    path("gradebook/", class_views.gradebook, name="gradebook"),
    path("gradebook/export/", class_views.export, name="export"),
    path("audit/", class_views.audit, name="audit"),
]

of_a_run = [
    path("debrief/", run_views.debrief, name="debrief"),
    path("replay/", run_views.replay, name="replay"),
    path("comment/", run_views.comment, name="comment"),
    path("watch/", run_views.watch, name="watch"),
    path("records/<slug:name>.csv", run_views.record, name="run_record"),
]

urlpatterns = [
    path("", views.home, name="home"),
    path("library/", library_views.library, name="library"),
    path("glossary/", library_views.glossary, name="glossary"),
    path("help/<slug:name>/", manual_views.manual, name="manual"),
    path("help/pictures/<slug:name>.jpg", manual_views.manual_picture, name="manual_picture"),
    path("classes/<int:course_id>/", include(of_a_class)),
    path("assignments/<int:assignment_id>/", views.assignment, name="assignment"),
    path("assignments/<int:assignment_id>/results/", class_views.results, name="results"),
    path("runs/<uuid:run_id>/", include(of_a_run)),
]
