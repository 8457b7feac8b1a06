"""Setting an assignment, changing it, and the buttons that act on it while it runs."""

from uuid import UUID

from django.contrib import messages
from django.db.models import ProtectedError, QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST

from railtrainer.accounts.access import signed_in
from railtrainer.accounts.models import Role
from railtrainer.assignments import setting
from railtrainer.assignments.access import assignment_for, staffed_assignment
from railtrainer.assignments.forms import AssignmentForm
from railtrainer.assignments.models import Assignment
from railtrainer.assignments.terms import Terms
from railtrainer.courses.access import sections_of, taught_course, teaches
from railtrainer.courses.models import Course
from railtrainer.grades.gradebook import Gradebook
from railtrainer.runs.access import taught_run
from railtrainer.runs.interventions import announce_to_all, send_fault, send_message
from railtrainer.runs.models import Run
from railtrainer.teaching import changes
from railtrainer.teaching.forms import InterventionForm, OwnTimesForm
from railtrainer.teaching.sittings import mark_ended_runs
from railtrainer.web.editing import SEEN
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
        terms = form.changed_terms()
        # On the page, releasing results has a question of its own.
        releases = terms.get("hides_results") is False and form.fields["mode"].disabled
        if asks_first := releases and SEEN in request.POST:
            del terms["hides_results"]
        try:
            changes.change_terms(assignment=existing, by=user, tasks=form.tasks(), terms=terms)
        except ProtectedError:
            messages.error(request, "Nothing was saved, because a student has just started it.")
            return redirect("edit_assignment", existing.pk)
        messages.success(request, f"“{existing}” is changed.")
        return redirect("release" if asks_first else "assignment", existing.pk)
    made = setting.create_assignment(course=course, tasks=form.tasks(), **form.terms())
    messages.success(request, f"“{made}” is {'saved as a draft' if made.is_draft else 'assigned'}.")
    return redirect("dashboard", course.pk)


@require_POST
def withdraw(request: HttpRequest, assignment_id: int) -> HttpResponse:
    assignment = assignment_for(signed_in(request), Role.INSTRUCTOR, assignment_id)
    try:
        setting.withdraw(assignment=assignment)
    except ProtectedError:
        messages.error(
            request, f"“{assignment}” cannot be deleted, because a student has already started it."
        )
    else:
        messages.success(request, f"“{assignment}” is withdrawn.")
    return redirect("dashboard", assignment.course_id)


@require_POST
def control(request: HttpRequest, assignment_id: int) -> HttpResponse:
    """The buttons over the wall, which act on everyone."""
    user = signed_in(request)
    assignment = staffed_assignment(user, assignment_id)
    _check_is_allowed(request, assignment.course)
    form = InterventionForm(request.POST)
    match request.POST.get("do"):
        case "publish":
            changes.publish(assignment=assignment, by=user)
            messages.success(request, "It is published. Students can now see it.")
        case "end" if assignment.is_exam:
            changes.end_exam(assignment=assignment, by=user)
            mark_ended_runs(assignment)
            messages.success(request, "The exam has ended. All work is marked as it is now.")
        case "undo_ending":
            changes.undo_ending(assignment=assignment, by=user)
        case "remove_messages":
            assignment.announcements.all().delete()
        case None if form.is_valid() and (text := form.cleaned_data["message"]):
            reached = counted(announce_to_all(assignment=assignment, by=user, text=text), "student")
            messages.success(
                request, f"The message went to {reached}. Students who start later get it too."
            )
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
    assert run.assignment
    _check_is_allowed(request, run.assignment.course)
    _intervene(request, InterventionForm(request.POST), Run.objects.filter(pk=run.pk))
    return redirect("watch", run.pk)


def _check_is_allowed(request: HttpRequest, course: Course) -> None:
    """An assistant may send a message, and nothing else."""
    if request.POST.keys() & {"do", "fault"} and not teaches(signed_in(request), course):
        raise Http404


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


def release(request: HttpRequest, assignment_id: int) -> HttpResponse:
    """It only asks. Its form goes to `control`."""
    assignment = assignment_for(signed_in(request), Role.INSTRUCTOR, assignment_id)
    all_progress = [row.progress[0] for row in Gradebook(assignment.course, [assignment]).rows]
    context = {
        "course": assignment.course,
        "assignment": assignment,
        "graded": sum(each.grade is not None for each in all_progress),
        "undecided": sum(bool(each.undecided_runs) for each in all_progress),
        "yet_to_sit": sum(
            each.state in ("not_open", "not_started") or each.is_sitting for each in all_progress
        ),
        "missed": sum(each.state == "missed" for each in all_progress),
    }
    return render(request, "assignments/release.html", context)


def section_times(request: HttpRequest, assignment_id: int) -> HttpResponse:
    user = signed_in(request)
    assignment = assignment_for(user, Role.INSTRUCTOR, assignment_id)
    stored = {each.section: vars(each) for each in assignment.section_times.all() if each.has_times}
    names = sorted({*sections_of(assignment.course), *stored}, key=str.casefold)
    rows = []
    with timezone.override(assignment.course.time_zone):
        for number, section in enumerate(names):
            posted = request.POST if request.POST.get("section") == section else None
            form = OwnTimesForm(posted, initial=stored.get(section), auto_id=f"section{number}_%s")
            form.usual = Terms(assignment)
            if form.is_valid():
                if times := form.changes():
                    changes.set_section_times(
                        assignment=assignment, section=section, by=user, **times
                    )
                messages.success(request, f"The times for {section} are saved.")
                return redirect("section_times", assignment.pk)
            rows.append((section, form))
        context = {"course": assignment.course, "assignment": assignment, "rows": rows}
        return render(request, "assignments/sections.html", context)
