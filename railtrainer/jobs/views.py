"""A user's own jobs."""

from uuid import UUID

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from railtrainer.jobs import queue
from railtrainer.jobs.models import Job


def jobs(request: HttpRequest) -> HttpResponse:
    """Every page asks for this list while its user is waiting for a job."""
    template = "jobs/list.html" if getattr(request, "htmx", False) else "jobs/jobs.html"
    return render(request, template, {"jobs": queue.jobs_of(request.user.pk or 0)})


@require_POST
def cancel_job(request: HttpRequest, job_id: UUID) -> HttpResponse:
    """A job that has just ended is no error."""
    if Job.objects.filter(pk=job_id).exclude(owner=request.user.pk).exists():
        raise Http404
    queue.cancel(pk=job_id)
    return jobs(request) if getattr(request, "htmx", False) else redirect("jobs")
