"""Setting an assignment, changing it, and the buttons that act on it while it runs."""

from uuid import UUID

from django.contrib import messages
from django.db.models import ProtectedError, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST

from railtrainer.accounts.access import signed_in
from railtrainer.accounts.models import Role
from railtrainer.assignments import setting
from railtrainer.assignments.access import assignment_for
from railtrainer.assignments.forms import AssignmentForm
from railtrainer.assignments.models import Adjustment, Assignment
from railtrainer.courses.access import student_in, taught_course
from railtrainer.courses.models import Course
from railtrainer.grades.overrides import adjust
from railtrainer.grades.progress import progress_of
from railtrainer.runs.access import taught_run
from railtrainer.runs.interventions import send_fault, send_message
from railtrainer.runs.models import Run
from railtrainer.teaching import changes
from railtrainer.teaching.forms import AdjustmentForm, InterventionForm
from simulators.kernel.words import counted


def assign(request: HttpRequest, course_id: int) -> HttpResponse:
    return _terms_page(request, taught_course(signed_in(request), course_id), None)


def edit(request: HttpRequest, assignment_id: int) -> HttpResponse:
    assignment = assignment_for(signed_in(request), Role.INSTRUCTOR, assignment_id)
    return _terms_page(request, assignment.course, assignment)


def _terms_page(request: HttpRequest, course: Course, existing: Assignment | None) -> HttpResponse:
    user = signed_in(request)
    with timezone.override(course.time_zone):
        form = AssignmentForm(user, request.POST or None, existing)
        if not form.is_valid():
            context = {"form": form, "course": course, "assignment": existing}
            return render(request, "assignments/terms.html", context)
    if existing:
        changes.change_terms(assignment=existing, by=user, tasks=form.tasks(), terms=form.terms())
        messages.success(request, f"“{existing}” is changed.")
        return redirect("assignment", existing.pk)
    made = setting.create_assignment(course=course, tasks=form.tasks(), **form.terms())
    messages.success(request, f"“{made}” is assigned.")
    return redirect("dashboard", course.pk)


@require_POST
def withdraw(request: HttpRequest, assignment_id: int) -> HttpResponse:
    assignment = assignment_for(signed_in(request), Role.INSTRUCTOR, assignment_id)
    try:
        setting.withdraw(assignment=assignment)
    except ProtectedError:
        messages.error(request, f"“{assignment}” stays, because a student has already started it.")
    else:
        messages.success(request, f"“{assignment}” is withdrawn.")
    return redirect("dashboard", assignment.course_id)


@require_POST
def control(request: HttpRequest, assignment_id: int) -> HttpResponse:
    """The buttons over the wall, which act on everyone."""
    user = signed_in(request)
    assignment = assignment_for(user, Role.INSTRUCTOR, assignment_id)
    form = InterventionForm(request.POST)
    match request.POST.get("do"):
        case "pause" if assignment.is_exam:
            changes.pause(assignment=assignment, by=user)
        case "resume":
            changes.resume(assignment=assignment, by=user)
        case "release" | "hide" as do:
            changes.show_results(assignment=assignment, by=user, shown=do == "release")
        case "extend" if form.is_valid() and (minutes := form.cleaned_data["minutes"]):
            changes.extend(assignment=assignment, by=user, minutes=minutes)
            messages.success(request, f"Everyone has {counted(minutes, 'minute')} more.")
        case _:
            _intervene(request, form, assignment.runs.all())
    return redirect("assignment", assignment.pk)


@require_POST
def intervene(request: HttpRequest, run_id: UUID) -> HttpResponse:
    run = taught_run(signed_in(request), run_id)
    _intervene(request, InterventionForm(request.POST), Run.objects.filter(pk=run.pk))
    return redirect("watch", run.pk)


def _intervene(request: HttpRequest, form: InterventionForm, runs: QuerySet[Run]) -> None:
    user = signed_in(request)
    if not form.is_valid():
        for name, errors in form.errors.items():
            messages.error(request, f"Nothing was sent. {form[name].label}: {errors[0]}")
    elif text := form.cleaned_data["message"]:
        reached = send_message(runs=runs, by=user, text=text)
        messages.success(request, f"The message went to {counted(reached, 'student')}.")
    elif key := form.cleaned_data["fault"]:
        lasts_s = form.cleaned_data["lasts_s"] or 30
        reached = send_fault(runs=runs, by=user, key=key, lasts_s=lasts_s)
        messages.success(request, f"The fault went to {counted(reached, 'student')}.")
    else:
        messages.error(request, "There was nothing to send.")


def student(request: HttpRequest, assignment_id: int, user_id: int) -> HttpResponse:
    """One student's attempts, with their extra time and any overriding grade."""
    user = signed_in(request)
    assignment = assignment_for(user, Role.INSTRUCTOR, assignment_id)
    place = student_in(assignment.course, user_id)
    progress = progress_of(place.user, assignment)
    own = progress.terms.adjustment or Adjustment()
    form = AdjustmentForm(
        request.POST or None, initial=vars(own) | {"extra_min": own.extra_s // 60}
    )
    if form.is_valid():
        values = dict(form.cleaned_data)
        values["extra_s"] = values.pop("extra_min") * 60
        adjust(assignment=assignment, student=place.user, by=user, **values)
        messages.success(request, f"Saved for {place.name}.")
        return redirect("assignment_student", assignment.pk, user_id)
    context = {
        "course": assignment.course,
        "assignment": assignment,
        "place": place,
        "progress": progress,
        "form": form,
    }
    return render(request, "assignments/student.html", context)
