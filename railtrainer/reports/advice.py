"""What a student should do differently after a run, and what they should practise next."""

from collections import defaultdict
from dataclasses import dataclass

import msgspec
from django.db.models import Q

from railtrainer.accounts.models import User
from railtrainer.exercises.access import lesson_named
from railtrainer.exercises.catalogue import Entry, catalogue
from railtrainer.exercises.kinship import origin_of
from railtrainer.exercises.study import LessonPart, part_that_teaches
from railtrainer.runs.models import Run, RunMode
from simulators.grading.marking import NOT_ASKED
from simulators.grading.result import Mark

MOST_SHOWN = 3
RUNS_LOOKED_AT = 40
WHAT_TO_DO = {
    "critical": "Never do this",
    "deduction": "Avoid this",
    "step": "Do this",
    "goal": "Finish this",
    "question": "Learn this",
}


@dataclass(frozen=True)
class Mistake:
    # The first time that it was made.
    mark: Mark
    times: int
    part: LessonPart | None

    @property
    def what_to_do(self) -> str:
        return WHAT_TO_DO[self.mark.kind]


@dataclass(frozen=True)
class Suggestion:
    run: Run
    mistake: Mistake
    # The library's exercise to practise, if there is one like it.
    entry: Entry | None


def mistakes_of(run: Run, reader: User) -> list[Mistake]:
    """The few that matter most. A question that was never reached is the result of another."""
    lost: defaultdict[str, list[Mark]] = defaultdict(list)
    for mark in msgspec.convert(run.result["marks"] if run.result else [], list[Mark]):
        if not mark.good and mark.reason != NOT_ASKED:
            lost[mark.id].append(mark)
    if not lost:
        return []
    simulator, origin = run.document["simulator"], origin_of(run.exercise_id)
    lesson = lesson_named(reader, run.document.get("lesson"))
    whole = LessonPart(lesson) if lesson else None
    return [
        Mistake(marks[0], len(marks), part_that_teaches(simulator, origin, marks[0].id) or whole)
        for marks in sorted(lost.values(), key=_worst_first)[:MOST_SHOWN]
    ]


def _worst_first(marks: list[Mark]) -> tuple[bool, bool, bool, float, int]:
    """A missed goal usually follows from a missed step, so it comes after those."""
    first, cost = marks[0], sum(each.possible - each.points for each in marks)
    return first.kind != "critical", not first.essential, first.kind == "goal", -cost, first.at_ms


def suggestions_for(student: User, among: list[int]) -> list[Suggestion]:
    """From the student's latest run of each exercise, if that went wrong.

    `among` has the assignments whose marks the student may see.
    """
    marked = student.runs.filter(
        mode__in=[RunMode.PRACTICE, RunMode.EXAM],
        score__isnull=False,
        is_void=False,
        is_untouched=False,
    )
    visible = marked.filter(Q(assignment=None) | Q(assignment__in=among)).order_by("-finished_at")
    latest: dict[str, Run] = {}
    for run in visible.defer("result", "transcript")[:RUNS_LOOKED_AT]:
        latest.setdefault(origin_of(run.exercise_id), run)
    flawed = [(name, r) for name, r in latest.items() if not r.is_sound or r.score != 100]
    flawed.sort(key=lambda pair: (pair[1].is_sound, pair[1].score))
    return [
        Suggestion(run, mistake, catalogue().exercises.get(name))
        for name, run in flawed[:MOST_SHOWN]
        for mistake in mistakes_of(run, student)[:1]
    ]
