from django.urls import path

from railtrainer.grades import views

urlpatterns = [
    path("assignments/<int:assignment_id>/regrade/", views.regrade, name="regrade"),
]
