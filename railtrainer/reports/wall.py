"""The live wall: one tile for each student in an assignment."""

from dataclasses import dataclass

from django.urls import reverse

from railtrainer.courses.models import Assignment
from railtrainer.reports.gradebook import Gradebook, Row
from railtrainer.runs.glance import read_glance


@dataclass(frozen=True)
class Tile:
    """Plain text, worked out here, as a wall of hundreds is drawn every few seconds."""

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


def tiles(assignment: Assignment) -> list[Tile]:
    # Reversing a URL for each tile would cost more than all the rest of it.
    terms = reverse("assignment_student", args=[assignment.pk, 0]).removesuffix("0/")
    return [_tile(row, terms) for row in Gradebook(assignment.course, [assignment]).rows]


def _tile(row: Row, terms: str) -> Tile:
    standing, name = row.standings[0], row.place.name
    terms_link = f"{terms}{row.place.user_id}/"
    run = max(standing.open_runs, key=lambda r: (r.is_connected, r.clock_ms), default=None)
    if run is None:
        shown = standing.shown_run
        link = f"/runs/{shown.pk}/debrief/" if shown else terms_link
        score = f"Score {round(standing.grade.score, 1):g}" if standing.grade else ""
        return Tile(name, standing.state, standing.label, link, terms_link, figures=score)

    glance = read_glance(run.glance)
    figures = [f"{glance.done} of {glance.of}" if glance.of else "", f"{glance.score} so far"]
    left_s = (run.deadline - standing.now).total_seconds() if run.deadline else run.held_left_s
    if run.is_exam and left_s is not None:
        figures.append(f"{max(round(left_s / 60), 0)} min left")
    stuck = glance.why_stuck(run.clock_ms) if run.is_connected else ""
    where = f"{run.title}: " if len(standing.tasks) > 1 else ""
    return Tile(
        name,
        "working" if run.is_connected else "away",
        "Connected" if run.is_connected else "Not connected",
        f"/runs/{run.pk}/watch/",
        terms_link,
        is_open=True,
        done=glance.done,
        of=glance.of or 1,
        figures=" · ".join(filter(None, figures)),
        last=where + glance.last,
        warning="Safety-critical error" if glance.errors else stuck and f"Stuck? {stuck}",
    )
