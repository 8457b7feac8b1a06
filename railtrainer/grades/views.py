from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render

from railtrainer.accounts.access import signed_in
from railtrainer.accounts.models import Role, User
from railtrainer.assignments.access import assignment_for
from railtrainer.assignments.models import Assignment
from railtrainer.grades import regrading
from railtrainer.grades.applying import apply
from railtrainer.jobs.requests import as_job


class RubricsForm(forms.Form):
    """For each task: its own exercise as it now is, or one of the instructor's on its simulator."""

    def __init__(self, user: User, assignment: Assignment, data: QueryDict | None) -> None:
        super().__init__(data)
        for task in assignment.tasks.all():
            own = user.own_exercises.filter(published__simulator=task.simulator)
            others = own.exclude(pk=task.exercise_id).values_list("pk", "title")
            self.fields[str(task.pk)] = forms.ChoiceField(
                label=f"Mark “{task.title}” by the rubric of",
                choices=[(task.exercise_id, "The same exercise, as it now is"), *others],
            )


@as_job("Applying a regrade", when_posted="apply")
def regrade(request: HttpRequest, assignment_id: int) -> HttpResponse:
    user = signed_in(request)
    assignment = assignment_for(user, Role.INSTRUCTOR, assignment_id)
    proposal = regrading.regrade_of(assignment)
    do = request.POST.get("do")
    form = RubricsForm(user, assignment, request.POST if do == "preview" else None)
    if form.is_valid():
        regrading.propose(assignment=assignment, by=user, rubrics=form.cleaned_data)
        return redirect("regrade", assignment.pk)
    if proposal and do == "discard":
        regrading.discard(regrade=proposal)
        return redirect("regrade", assignment.pk)
    # Only the very preview that was on the screen may be applied.
    if proposal and proposal.is_ready and request.POST.get("apply") == str(proposal.pk):
        if reason := request.POST.get("reason", "").strip()[:500]:
            apply(regrade=proposal, by=user, reason=reason)
            messages.success(request, "The new marks are saved.")
            return redirect("results", assignment.pk)
        messages.error(request, "Give a reason for the regrade.")
    is_ready = proposal and proposal.is_ready and not proposal.applied_by_id
    context = {
        "course": assignment.course,
        "assignment": assignment,
        "form": form,
        "proposal": proposal,
        "changes": regrading.changes(proposal) if proposal and is_ready else None,
        "marked_again": regrading.new_marks(proposal).count() if proposal else 0,
        "caveats": regrading.runs_with_caveats(proposal) if proposal and is_ready else {},
        "left_out": regrading.runs_left_out(proposal).count() if proposal and is_ready else 0,
    }
    return render(request, "assignments/regrade.html", context)
