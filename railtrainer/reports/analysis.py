"""What a class's results say as a whole: the spread of scores, and what was most often missed."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean, median

from railtrainer.assignments.models import Assignment, Task
from railtrainer.courses.access import students_of
from railtrainer.grades.progress import Grade

CHART_HEIGHT = 100
MOST_MISSES_SHOWN = 8


@dataclass(frozen=True)
class Bar:
    label: str
    count: int
    x: int
    height: int

    @property
    def y(self) -> int:
        return CHART_HEIGHT - self.height


@dataclass(frozen=True)
class Spread:
    bars: list[Bar]
    count: int
    passed: int
    mean: float
    median: float


@dataclass(frozen=True)
class Miss:
    kind: str
    text: str
    runs: int


def spread(grades: Sequence[Grade]) -> Spread | None:
    if not grades:
        return None
    scores = [round(grade.score, 1) for grade in grades]
    tens = Counter(min(int(score // 10), 9) for score in scores)
    tallest = max(tens.values())
    bars = [
        Bar(f"{ten * 10}+", tens[ten], ten * 40, round(tens[ten] / tallest * CHART_HEIGHT))
        for ten in range(10)
    ]
    passed = sum(grade.passed for grade in grades)
    return Spread(bars, len(scores), passed, round(fmean(scores), 1), round(median(scores), 1))


def misses(assignment: Assignment) -> list[tuple[Task, int, list[Miss]]]:
    """For each exercise: how many runs were marked, and the items that most of them lost."""
    students = students_of(assignment.course).values("user")
    runs = assignment.runs.filter(
        user__in=students, score__isnull=False, is_void=False, is_untouched=False
    )
    totals: Counter[int] = Counter()
    lost: defaultdict[int, Counter[str]] = defaultdict(Counter)
    described: dict[tuple[int, str], tuple[str, str]] = {}
    for task_id, result in runs.values_list("task_id", "result").iterator():
        totals[task_id] += 1
        bad = {mark["id"]: mark for mark in (result or {})["marks"] if not mark["good"]}
        lost[task_id].update(bad.keys())
        described |= {(task_id, name): (mark["kind"], mark["text"]) for name, mark in bad.items()}
    return [
        (
            task,
            totals[task.pk],
            [
                Miss(*described[task.pk, name], count)
                for name, count in lost[task.pk].most_common(MOST_MISSES_SHOWN)
            ],
        )
        for task in assignment.tasks.all()
    ]
