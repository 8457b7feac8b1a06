from django.urls import path

from railtrainer.serving.health import health

urlpatterns = [path("health/", health, name="health")]
