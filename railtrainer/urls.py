"""Each app has its own routes, in its `urls.py`. The sockets' are in `runs/live/routing.py`."""

from django.urls import include, path

urlpatterns = [
    path("", include("railtrainer.accounts.urls")),
    path("", include("railtrainer.courses.urls")),
    path("", include("railtrainer.runs.urls")),
    path("", include("railtrainer.grades.urls")),
    path("", include("railtrainer.teaching.urls")),
    path("", include("railtrainer.reports.urls")),
    path("", include("railtrainer.authoring.urls")),
    path("", include("railtrainer.materials.urls")),
    path("", include("railtrainer.jobs.urls")),
    path("", include("railtrainer.serving.urls")),
    path("", include("railtrainer.lti.urls")),
    path("installation/", include("railtrainer.installation.urls")),
]
