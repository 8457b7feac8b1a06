from django.urls import include, path

from railtrainer.runs import lesson_views, views

of_a_run = [
    path("", views.work, name="run"),
    path("again/", views.again, name="run_again"),
    path("demonstration/", views.demonstration, name="demonstration"),
]

urlpatterns = [
    path("lessons/<slug:lesson_id>/", lesson_views.lesson, name="lesson"),
    path("exercises/<slug:exercise_id>/start/", views.start_exercise, name="start_exercise"),
    path("assignments/<int:assignment_id>/start/", views.start_assignment, name="start_assignment"),
    path("assignments/<int:assignment_id>/seat/", views.take_seat, name="take_seat"),
    path("runs/<uuid:run_id>/", include(of_a_run)),
]
