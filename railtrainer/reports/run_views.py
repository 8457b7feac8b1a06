"""Pages about one run: its debrief, its replay, its records, and watching it live."""

from typing import Any
from uuid import UUID

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from railtrainer.accounts.access import signed_in
from railtrainer.grades.progress import progress_of
from railtrainer.jobs.requests import as_job
from railtrainer.reports.advice import mistakes_of
from railtrainer.reports.interruptions import interruptions
from railtrainer.runs.access import readable_run, taught_run, why_results_are_hidden
from railtrainer.runs.interventions import offers_in_run
from railtrainer.runs.journal import rebuild
from railtrainer.runs.models import EntryKind, Run
from railtrainer.runs.saved_replays import saved_replay
from railtrainer.runs.views import workbench
from railtrainer.web.downloads import csv_download
from railtrainer.web.errors import NotNowError
from simulators.grading.exercise import read_exercise
from simulators.grading.marking import score_verdict
from simulators.grading.replays import Replay
from simulators.registry import simulator_named


class CommentForm(forms.Form):
    at_ms = forms.IntegerField(min_value=0)
    text = forms.CharField(max_length=1000)


def debrief(request: HttpRequest, run_id: UUID) -> HttpResponse:
    user = signed_in(request)
    run = readable_run(user, run_id)
    is_own = run.user_id == user.pk
    if not run.finished_at:
        return redirect("run" if is_own else "watch", run.pk)
    if not run.is_graded:
        return redirect("library")
    context: dict[str, Any] = {"run": run, "is_own": is_own}
    progress = progress_of(run.user, run.assignment) if run.assignment else None
    if is_own and progress and progress.why_marks_are_hidden:
        return render(request, "reports/handed_in.html", context | {"sitting": progress})
    notes = list(run.journal.exclude(kind__in=[EntryKind.ACTION, EntryKind.PACE]))
    context |= {
        "progress": progress,
        "verdict": _verdict(run),
        "mistakes": [] if run.is_untouched else mistakes_of(run, user),
        "hints": sum(entry.kind == EntryKind.HINT for entry in notes),
        "was_shown": any(entry.kind == EntryKind.DEMONSTRATION for entry in notes),
        "interruptions": interruptions(notes),
        "comments": run.comments.select_related("by"),
        "replay_differs": _replay_differs(run),
    }
    return render(request, "reports/debrief.html", context)


def replay(request: HttpRequest, run_id: UUID) -> HttpResponse:
    user = signed_in(request)
    run = readable_run(user, run_id)
    if not run.result:
        raise Http404
    if hidden := why_results_are_hidden(user, run):
        raise NotNowError(hidden)
    context = {
        "expected": _expected_beside_done(run, run.result["marks"]),
        "comments": run.comments.select_related("by"),
        "replay_differs": _replay_differs(run),
        "may_comment": run.user_id != user.pk,
    }
    return render(request, "runs/replay.html", workbench(run, "replay") | context)


def _verdict(run: Run) -> str:
    """An assignment's pass mark may have been changed since the run was marked."""
    if run.assignment and run.is_sound and (run.result or {}).get("counts", True):
        return score_verdict(run.has_passed, run.assignment.pass_mark)
    return str(run.result["verdict"]) if run.result else ""


def _replay_differs(run: Run) -> bool:
    """Whether the run is from an earlier core, and its replay is not what its student saw."""
    today = simulator_named(run.document["simulator"]).revision
    return bool(run.result) and run.core_revision != today and saved_replay(run).differs


def _expected_beside_done(run: Run, marks: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """The marks in the rubric's own order, then those for what should not have been done."""
    rubric = read_exercise(run.document, run.seed).rubric
    expected: list[Any] = [*rubric.steps, *rubric.questions, *rubric.goals] if rubric else []
    order = {item.id: place for place, item in enumerate(expected)}
    return sorted(marks, key=lambda mark: order.get(mark["id"], len(order)))


@require_POST
def comment(request: HttpRequest, run_id: UUID) -> HttpResponse:
    user = signed_in(request)
    run = taught_run(user, run_id)
    form = CommentForm(request.POST)
    if not run.result:
        raise Http404
    if remove := request.POST.get("remove"):
        for each in run.comments.filter(by=user):
            if str(each.pk) == remove:
                each.delete()
    elif form.is_valid():
        at_ms = min(form.cleaned_data["at_ms"], run.clock_ms)
        run.comments.create(by=user, at_ms=at_ms, text=form.cleaned_data["text"])
    else:
        messages.error(request, "A comment needs a moment, and up to 1,000 characters of text.")
    return redirect("replay", run.pk)


def watch(request: HttpRequest, run_id: UUID) -> HttpResponse:
    run = taught_run(signed_in(request), run_id)
    if run.finished_at:
        return redirect("debrief", run.pk)
    return render(
        request, "runs/watch.html", workbench(run, "watch") | {"faults": offers_in_run(run)}
    )


@as_job("Exporting a record")
def record(request: HttpRequest, run_id: UUID, name: str) -> HttpResponse:
    """A table that the equipment itself keeps, such as an event recorder's."""
    user = signed_in(request)
    run = readable_run(user, run_id)
    if run.finished_at and (hidden := why_results_are_hidden(user, run)):
        raise NotNowError(hidden)
    data = bytes(saved_replay(run).data) if run.result else b""
    rows = (Replay.unpacked(data).records if data else rebuild(run).core.records()).get(name)
    if rows is None:
        raise Http404
    return csv_download(name, rows)
