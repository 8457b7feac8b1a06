"""The route that a proxy or a monitor asks."""

from django.contrib.auth.decorators import login_not_required
from django.db import Error as DatabaseError
from django.http import HttpRequest, HttpResponse

from railtrainer.runs.models import ExerciseCopy


@login_not_required
def health(request: HttpRequest) -> HttpResponse:
    """Redis is left out: without it, runs go on and only notifications are slow."""
    try:
        ExerciseCopy.objects.exists()
    except DatabaseError:
        return HttpResponse("The database is not answering.\n", "text/plain", status=503)
    return HttpResponse("ok\n", "text/plain")
