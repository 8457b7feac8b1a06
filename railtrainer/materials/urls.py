from django.urls import include, path

urlpatterns = [
    path("frames/", include("railtrainer.materials.frames.urls")),
    path("timetables/", include("railtrainer.materials.timetables.urls")),
    path("layouts/", include("railtrainer.materials.layouts.urls")),
]
