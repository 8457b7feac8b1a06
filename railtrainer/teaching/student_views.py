"""One student in one assignment: their attempts, their own terms, and what is decided for them."""

from dataclasses import replace
from uuid import UUID

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST

from railtrainer.accounts.access import signed_in
from railtrainer.accounts.models import Role
from railtrainer.assignments.access import assignment_for, staffed_assignment
from railtrainer.assignments.models import Adjustment
from railtrainer.courses.access import student_in, teaches
from railtrainer.grades.overrides import adjust, decide_run
from railtrainer.grades.progress import progress_of
from railtrainer.runs.access import taught_run
from railtrainer.teaching import sittings
from railtrainer.teaching.forms import AdjustmentForm, ReopenForm
from railtrainer.web.errors import NotNowError
from simulators.kernel.words import counted


def student(request: HttpRequest, assignment_id: int, user_id: int) -> HttpResponse:
    user = signed_in(request)
    assignment = staffed_assignment(user, assignment_id)
    if request.method == "POST" and not teaches(user, assignment.course):
        raise Http404
    place = student_in(assignment.course, user_id)
    progress = progress_of(place.user, assignment)
    own = progress.terms.adjustment or Adjustment()
    with timezone.override(assignment.course.time_zone):
        form = AdjustmentForm(
            request.POST or None, initial=vars(own) | {"extra_min": own.extra_s // 60}
        )
        form.usual = replace(progress.terms, adjustment=None)
        if not form.is_valid():
            context = {
                "course": assignment.course,
                "assignment": assignment,
                "place": place,
                "progress": progress,
                "form": form,
                "to_reopen": sittings.runs_to_reopen(progress),
            }
            return render(request, "assignments/student.html", context)
        values = form.changes()
    if "extra_min" in values:
        values["extra_s"] = values.pop("extra_min") * 60
    if values.keys() - {"reason"}:
        adjust(assignment=assignment, student=place.user, by=user, **values)
    messages.success(request, f"Saved for {place.name}.")
    return redirect("assignment_student", assignment.pk, user_id)


@require_POST
def change_sitting(request: HttpRequest, assignment_id: int, user_id: int) -> HttpResponse:
    """End the student's open runs now, or reopen those whose time ran out."""
    user = signed_in(request)
    assignment = assignment_for(user, Role.INSTRUCTOR, assignment_id)
    place, form = student_in(assignment.course, user_id), ReopenForm(request.POST)
    try:
        if request.POST.get("do") == "end":
            sittings.end_attempt(assignment=assignment, student=place.user, by=user)
            messages.success(request, f"The work of {place.name} is marked as it is now.")
        elif form.is_valid():
            sittings.reopen(assignment=assignment, student=place.user, by=user, **form.cleaned_data)
            minutes = counted(form.cleaned_data["minutes"], "minute")
            messages.success(request, f"{place.name} can continue for {minutes} from now.")
        else:
            messages.error(request, "Nothing was changed. Give the number of minutes, up to 480.")
    except NotNowError as error:
        messages.error(request, str(error))
    return redirect("assignment_student", assignment.pk, user_id)


@require_POST
def decide(request: HttpRequest, run_id: UUID) -> HttpResponse:
    """Say whether a run counts."""
    user = signed_in(request)
    run = taught_run(user, run_id)
    assignment = assignment_for(user, Role.INSTRUCTOR, run.assignment_id or 0)
    do, reason = request.POST.get("do"), request.POST.get("reason", "").strip()[:500]
    if do == "count" or (do == "discount" and reason):
        decide_run(run=run, by=user, counts=do == "count", reason=reason)
        said = "counts" if do == "count" else "is not counted, and does not use an attempt"
        messages.success(request, f"The run {said}.")
    else:
        messages.error(request, "Nothing was changed. Give a reason for not counting the run.")
    return redirect("assignment_student", assignment.pk, run.user_id)
