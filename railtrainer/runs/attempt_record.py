"""A student's state in one assignment: whether they may start, their time, and what they may see.

Every page and socket asks here. `grades.progress.AssignmentProgress` adds what the runs come to.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from django.db.models import QuerySet
from django.utils import timezone

from railtrainer.accounts.models import User
from railtrainer.assignments.models import Assignment, Task
from railtrainer.assignments.terms import Terms, terms_for
from railtrainer.runs.models import Run


@dataclass(frozen=True)
class AttemptRecord:
    """`runs` are oldest first. An exam counts whole attempts; practice counts each task's own."""

    terms: Terms
    tasks: Sequence[Task]
    runs: Sequence[Run]
    now: datetime

    @property
    def assignment(self) -> Assignment:
        return self.terms.assignment

    @cached_property
    def open_runs(self) -> list[Run]:
        return [run for run in self.runs if not run.finished_at]

    @cached_property
    def marked(self) -> list[Run]:
        return [run for run in self.runs if run.score is not None]

    def runs_of(self, task: Task) -> list[Run]:
        return [run for run in self.runs if run.task_id == task.pk]

    def attempts_used(self, task: Task) -> int:
        if self.assignment.is_exam:
            return max((run.attempt for run in self.runs), default=0)
        return sum(not run.is_void for run in self.runs_of(task))

    def has_attempts_left(self, task: Task) -> bool:
        return self.terms.attempts is None or self.attempts_used(task) < self.terms.attempts

    def attempts_left(self) -> int | None:
        """For an exam, or for the task that has most. None is any number."""
        used = min(map(self.attempts_used, self.tasks), default=0)
        return self.terms.attempts and max(self.terms.attempts - used, 0)

    def why_cannot_start(self, task: Task) -> str:
        """Why no new run of this task can be started now, or nothing if one can."""
        if shut := self.terms.why_shut(self.now):
            return shut
        if self.has_attempts_left(task) or (self.assignment.is_exam and self.to_redo()):
            return ""
        return "You have used all your attempts at this assignment."

    @property
    def is_sitting(self) -> bool:
        return self.assignment.is_exam and bool(self.open_runs)

    @property
    def can_still_sit(self) -> bool:
        """The student is in this exam, or could start it now or when its pause ends."""
        terms = self.terms
        is_open = terms.has_opened(self.now) and not terms.has_closed(self.now)
        return self.is_sitting or (is_open and bool(self.attempts_left() != 0 or self.to_redo()))

    @property
    def time_left_s(self) -> float | None:
        """Of the exam that is being sat, or of one that is started now."""
        if self.is_sitting and self.open_runs[0].deadline is None:
            return self.open_runs[0].held_left_s
        deadline = self.open_runs[0].deadline if self.is_sitting else self.terms.deadline(self.now)
        return max((deadline - self.now).total_seconds(), 0) if deadline else None

    @property
    def sitting_runs(self) -> list[Run]:
        """The latest run of each exercise of the exam, in the exam's order."""
        latest = {run.task_id: run for run in self.runs}
        return [latest[task.pk] for task in self.tasks if task.pk in latest]

    @property
    def shows_exercises(self) -> bool:
        """An exam names its exercises only to a student who has started it or is free to."""
        if not self.assignment.is_exam or self.runs:
            return True
        return not self.assignment.access_code and not self.terms.why_shut(self.now)

    @property
    def title(self) -> str:
        """For the student. An exam that was given no title has that of its first exercise."""
        title = self.assignment.title
        gives_it_away = not self.shows_exercises and any(t.title == title for t in self.tasks)
        return "Exam" if gives_it_away else title

    @property
    def why_marks_are_hidden(self) -> str:
        """Why the student may not yet see their marks and replays, or nothing if they may."""
        if self.is_sitting and not self.assignment.hides_results:
            return "The marks are shown when you have finished the whole exam."
        return "Your instructor will release the results." if self.assignment.hides_results else ""

    def to_redo(self) -> list[Task]:
        """The tasks of the latest exam attempt whose runs were void, and may be done afresh."""
        void = {run.task_id for run in self.sitting_runs if run.is_void}
        return [task for task in self.tasks if task.pk in void]


def attempt_record(student: User, assignment: Assignment) -> AttemptRecord:
    runs = list(without_marks(assignment.runs.filter(user=student)))
    terms = terms_for(student, assignment)
    return AttemptRecord(terms, list(assignment.tasks.all()), runs, timezone.now())


def without_marks(runs: QuerySet[Run]) -> QuerySet[Run]:
    """The attempts among these runs, oldest first, without the large columns that hold marks."""
    attempts = runs.filter(is_untouched=False)
    return attempts.defer("result", "transcript").order_by("started_at", "task_id")
