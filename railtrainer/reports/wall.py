"""The live wall: one tile for each student in an assignment.

A wall of hundreds is drawn every few seconds. So an open run
is read as a few columns, and a grade is worked out only for a student who has none.
"""

from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple
from uuid import UUID

from django.urls import reverse
from django.utils import timezone

from railtrainer.assignments.models import Assignment
from railtrainer.courses.access import students_of
from railtrainer.courses.class_lists import ListFilter
from railtrainer.grades.progress import AssignmentProgress, ClassProgress
from railtrainer.runs.models import was_seen_lately
from railtrainer.runs.summary import read_summary


@dataclass(frozen=True)
class Tile:
    name: str
    state: str
    label: str
    link: str
    terms_link: str
    is_open: bool = False
    done: int = 0
    of: int = 0
    figures: str = ""
    last: str = ""
    warning: str = ""


class OpenRun(NamedTuple):
    id: UUID
    user_id: int
    title: str
    seen_at: datetime | None
    clock_ms: int
    glance: str
    deadline: datetime | None
    held_left_s: float | None


def tiles(assignment: Assignment, shown: ListFilter | None = None) -> list[Tile]:
    now = timezone.now()
    rows = assignment.runs.filter(finished_at=None).values_list(*OpenRun._fields)
    # Of a student's open runs, the one that is connected, or else the furthest on.
    runs = sorted(
        map(OpenRun._make, rows), key=lambda r: (was_seen_lately(r.seen_at, now), r.clock_ms)
    )
    working = {run.user_id: run for run in runs}
    students = students_of(assignment.course)
    if shown and shown != ListFilter():
        names = {place.user_id: place.name for place in shown.applied(students)}
    else:
        names = dict(students.values_list("user_id", "name"))
    all_progress = ClassProgress([assignment], among=names.keys() - working.keys())
    # Reversing a URL for each tile would cost more than all the rest of it.
    terms = reverse("assignment_student", args=[assignment.pk, 0]).removesuffix("0/")
    has_several = len(assignment.tasks.all()) > 1
    return [
        _open_tile(name, f"{terms}{user_id}/", run, now, assignment.is_exam, has_several)
        if (run := working.get(user_id))
        else _resting_tile(name, f"{terms}{user_id}/", all_progress.of(user_id, assignment))
        for user_id, name in names.items()
    ]


def _resting_tile(name: str, terms_link: str, progress: AssignmentProgress) -> Tile:
    shown = progress.shown_run
    link = f"/runs/{shown.pk}/debrief/" if shown else terms_link
    score = f"Score {round(progress.grade.score, 1):g}" if progress.grade else ""
    warning = (
        "Did not pass after a fault was caused. Does it count?" if progress.undecided_runs else ""
    )
    return Tile(
        name, progress.state, progress.label, link, terms_link, figures=score, warning=warning
    )


def _open_tile(
    name: str, terms_link: str, run: OpenRun, now: datetime, is_exam: bool, has_several: bool
) -> Tile:
    summary, is_connected = read_summary(run.glance), was_seen_lately(run.seen_at, now)
    figures = [f"{summary.done} of {summary.of}" if summary.of else "", f"{summary.score} so far"]
    left_s = (run.deadline - now).total_seconds() if run.deadline else run.held_left_s
    if is_exam and left_s is not None:
        figures.append(f"{max(round(left_s / 60), 0)} min left")
    stuck = summary.why_stuck(run.clock_ms) if is_connected else ""
    return Tile(
        name,
        "working" if is_connected else "away",
        "Connected" if is_connected else "Not connected",
        f"/runs/{run.id}/watch/",
        terms_link,
        is_open=True,
        done=summary.done,
        of=summary.of or 1,
        figures=" · ".join(filter(None, figures)),
        last=f"{run.title}: {summary.last}" if has_several else summary.last,
        warning="Safety-critical error" if summary.errors else stuck and f"Stuck? {stuck}",
    )
