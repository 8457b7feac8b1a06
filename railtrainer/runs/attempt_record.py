"""One student's runs in one assignment: the attempts that are used, and those that are left."""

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

    def to_redo(self) -> list[Task]:
        """The tasks of the latest exam attempt whose runs were void, and may be done afresh."""
        latest = {run.task_id: run for run in self.runs}
        return [
            task
            for task in self.tasks
            if (run := latest.get(task.pk))
            and run.is_void
            # That a run was excused would tell the student that it had not passed.
            and not (self.assignment.hides_results and run.score is not None)
        ]


def attempt_record(student: User, assignment: Assignment) -> AttemptRecord:
    runs = list(without_marks(assignment.runs.filter(user=student)))
    terms = terms_for(student, assignment)
    return AttemptRecord(terms, list(assignment.tasks.all()), runs, timezone.now())


def without_marks(runs: QuerySet[Run]) -> QuerySet[Run]:
    """Oldest first, with their scores but without the large columns that hold each mark."""
    return runs.defer("result", "transcript").order_by("started_at", "task_id")
