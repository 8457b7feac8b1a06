"""The lines that a class works together: opening them, seating students, and the staff's panels."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from railtrainer.accounts.access import signed_in
from railtrainer.accounts.models import Role, User
from railtrainer.assignments.access import assignment_for, staffed_assignment
from railtrainer.assignments.models import Task
from railtrainer.courses.access import students_of, teaches
from railtrainer.runs import shared_runs
from railtrainer.runs.access import place_numbered, places_of, taught_shared_run
from railtrainer.runs.models import Ending, OpenSeating, Seat, SharedRun
from railtrainer.runs.shared_endings import finish_shared
from railtrainer.runs.views import task_asked_for, workbench
from railtrainer.web.errors import NotNowError
from railtrainer.web.partial_pages import page_or_part
from simulators.grading.exercise import WHOLE


def lines(request: HttpRequest, assignment_id: int) -> HttpResponse:
    assignment = staffed_assignment(signed_in(request), assignment_id)
    tasks = shared_runs.shareable_tasks(assignment)
    open_to_all = set(OpenSeating.objects.filter(task__in=tasks).values_list("task", flat=True))
    context = {
        "course": assignment.course,
        "assignment": assignment,
        "every_s": 3,
        "tasks": [_described(task) | {"is_open_to_all": task.pk in open_to_all} for task in tasks],
    }
    return page_or_part(request, "assignments/lines", context)


def _described(task: Task) -> dict[str, Any]:
    seats = Seat.objects.filter(shared__task=task).select_related("run__user")
    taken = {(s.shared_id, s.name): s for s in seats.defer("run__result", "run__transcript")}
    seated = {seat.run.user_id for seat in taken.values() if not seat.run.finished_at}
    found = sorted(
        task.shared_runs.select_related("run"), key=lambda each: bool(each.run.finished_at)
    )
    rows = [
        (each, [(name, taken.get((each.pk, name))) for name in each.seat_names]) for each in found
    ]
    return {
        "task": task,
        "lines": rows,
        "has_open": any(not each.run.finished_at for each in found),
        "free_seats": [
            (each, name)
            for each, places in rows
            for name, seat in places
            if not (seat or each.run.finished_at)
        ],
        "unseated": lambda: students_of(task.assignment.course).exclude(user__in=seated),
    }


@require_POST
def change_lines(request: HttpRequest, assignment_id: int) -> HttpResponse:
    user = signed_in(request)
    assignment = assignment_for(user, Role.INSTRUCTOR, assignment_id)
    task = task_asked_for(request, assignment)
    try:
        if task is None or task not in shared_runs.shareable_tasks(assignment):
            raise NotNowError("That exercise cannot be worked together.")
        _change(request, user, task)
    except NotNowError as error:
        messages.error(request, str(error))
    return redirect("lines", assignment.pk)


def _change(request: HttpRequest, user: User, task: Task) -> None:
    still_open = task.shared_runs.filter(run__finished_at=None).select_related("run")
    chosen = _chosen(still_open, request.POST.get("line", "all"))
    match request.POST.get("do"):
        case "open":
            shared_runs.open_line(task=task, by=user)
        case "let_in":
            OpenSeating.objects.update_or_create(task=task, defaults={"by": user})
        case "keep_out":
            OpenSeating.objects.filter(task=task).delete()
        case "start":
            with_students = [each for each in chosen if each.seats.exists()]
            if not with_students:
                raise NotNowError("No line has a student yet, so there is nothing to start.")
            shared_runs.start_lines(lines=with_students, by=user)
            messages.success(request, "Every line that has a student has been started.")
        case "end":
            for shared in chosen:
                finish_shared(line=shared.run, ending=Ending.STOPPED)
        case "seat":
            _seat(request, task, still_open)
        case "unseat":
            for seat in Seat.objects.filter(shared__in=chosen):
                if seat.name == request.POST.get("seat"):
                    shared_runs.unseat(seat=seat)


def _chosen(among: QuerySet[SharedRun], number: str) -> list[SharedRun]:
    return [each for each in among if number in ("all", str(each.number))]


def _seat(request: HttpRequest, task: Task, still_open: QuerySet[SharedRun]) -> None:
    number, _, name = request.POST.get("seat", "").partition(" ")
    students = students_of(task.assignment.course)
    place = next((p for p in students if str(p.user_id) == request.POST.get("student")), None)
    found = _chosen(still_open, number)
    if place is None or len(found) != 1:
        raise NotNowError("Choose a student of this class, and a seat on a line that is open.")
    if task.assignment.is_draft:
        raise NotNowError("Publish the assignment first. Students cannot open a draft.")
    shared_runs.seat_student(shared=found[0], name=name, student=place.user)


def place(request: HttpRequest, run_id: UUID, place: int) -> HttpResponse:
    """The projector view. At any other place, the instructor takes that seat."""
    user = signed_in(request)
    shared = taught_shared_run(user, run_id)
    if shared.run.finished_at:
        return redirect("shared_replay", run_id, place)
    context = _bench(shared, place, "") | {"mode": "staff"}
    context["can_change"] = teaches(user, shared.task.assignment.course)
    if place and not context["can_change"]:
        raise Http404
    return render(request, "runs/shared.html", context)


def replay(request: HttpRequest, run_id: UUID, place: int) -> HttpResponse:
    shared = taught_shared_run(signed_in(request), run_id)
    if not shared.run.finished_at:
        return redirect("shared_place", run_id, 0)
    return render(request, "runs/shared.html", _bench(shared, place, "replay"))


def _bench(shared: SharedRun, place: int, view: str) -> dict[str, Any]:
    run = shared.run
    name = place_numbered(run, place)
    students = dict(shared.seats.values_list("name", "run__user__name"))
    return workbench(run, view) | {
        "shared": shared,
        "place": place,
        "place_name": "" if name == WHOLE else name,
        "places": [(n, each, students.get(each, "")) for n, each in enumerate(places_of(run)) if n],
        "socket": f"/ws/runs/{run.pk}/places/{place}/{view and f'{view}/'}",
    }
