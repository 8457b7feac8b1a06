from django.urls import include, path

from railtrainer.authoring import lesson_views, views

of_an_author = [
    path("", views.workshop, name="workshop"),
    path("exercises/new/", views.new_exercise, name="new_exercise"),
    path("exercises/<slug:exercise_id>/", views.own_exercise, name="own_exercise"),
    path("exercises/<slug:exercise_id>/trial-run/", views.trial_run, name="trial_run"),
    path("exercises/<slug:exercise_id>/export/", views.export_exercise, name="export_exercise"),
    path("exercises/<slug:exercise_id>/delete/", views.delete_exercise, name="delete_exercise"),
    path("lessons/new/", lesson_views.own_lesson, name="new_lesson"),
    path("lessons/<slug:lesson_id>/", lesson_views.own_lesson, name="own_lesson"),
]

urlpatterns = [
    path("runs/<uuid:run_id>/recorded/", views.recorded, name="recorded"),
    path("pictures/<uuid:picture_id>/", lesson_views.show_picture, name="lesson_picture"),
    path("own/", include(of_an_author)),
]
