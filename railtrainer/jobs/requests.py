"""A request as a job. While it waits for its turn, it holds no thread and no connection.

The server puts such a request to Django twice. The first time, `JobMiddleware` only joins the queue
and leaves the ticket in the request's `Cloakroom`. The server waits for the ticket's turn, and then
puts the request again, on a thread that is kept for jobs. With no such server, as under Django's
test client, the view simply runs.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import url_has_allowed_host_and_scheme

from railtrainer.jobs.control import JobStoppedError, current_job
from railtrainer.jobs.models import Lane
from railtrainer.jobs.queue import join_queue
from railtrainer.jobs.runner import Ticket

View = TypeVar("View", bound=Callable[..., HttpResponse])

SCOPE_KEY = "railtrainer.job"


@dataclass
class Cloakroom:
    """The server puts one in each request's scope, under SCOPE_KEY."""

    ticket: Ticket | None = None


@dataclass(frozen=True)
class as_job:
    """Marks a view as heavy. A request that brings a file is a job with no such mark."""

    title: str
    lane: Lane = Lane.QUICK
    # If it is given, only a request that posts this field is heavy.
    when_posted: str = ""

    def __call__(self, view: View) -> View:
        view.job = self  # type: ignore[attr-defined]
        return view


class JobMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self._get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        cloakroom = _cloakroom(request)
        if not cloakroom or not cloakroom.ticket:
            return self._get_response(request)
        with cloakroom.ticket.control.in_force():
            return self._get_response(request)

    def process_view(self, request: HttpRequest, view: Any, *route: object) -> HttpResponse | None:
        cloakroom, wanted = _cloakroom(request), _job_for(request, view)
        if not cloakroom or not wanted or request.user.pk is None:
            return None
        try:
            if cloakroom.ticket:
                current_job().check()
                return None
            job = join_queue(owner_id=request.user.pk, title=wanted.title, lane=wanted.lane)
        except JobStoppedError as error:
            return _stopped(request, wanted, error)
        cloakroom.ticket = Ticket(job)
        # Nobody sees this answer.
        return HttpResponse(status=202)

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not isinstance(error, JobStoppedError):
            return None
        route = request.resolver_match
        return _stopped(request, _job_for(request, route.func if route else None), error)


def _cloakroom(request: HttpRequest) -> Cloakroom | None:
    found: Cloakroom | None = request.META.get("asgi.scope", {}).get(SCOPE_KEY)
    return found


def _job_for(request: HttpRequest, view: object) -> as_job | None:
    marked: as_job | None = getattr(view, "job", None)
    if marked and (not marked.when_posted or marked.when_posted in request.POST):
        return marked
    upload = next(iter(request.FILES.dict().values()), None)
    return as_job(f"Reading “{upload}”", Lane.FILES) if upload is not None else None


def _stopped(request: HttpRequest, job: as_job | None, error: JobStoppedError) -> HttpResponse:
    text = f"{job.title}: {error}" if job else str(error)
    if getattr(request, "htmx", False):
        return render(request, "jobs/stopped.html", {"text": text})
    messages.warning(request, text)
    return go_back(request)


def go_back(request: HttpRequest) -> HttpResponse:
    page = request.headers.get("Referer", "")
    return redirect(page if url_has_allowed_host_and_scheme(page, request.get_host()) else "home")
