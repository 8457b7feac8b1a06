"""Students by assignments. One set of rows feeds the page and every export."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from statistics import fmean

from railtrainer.assignments.models import Assignment
from railtrainer.courses.access import roll
from railtrainer.courses.class_lists import ListFilter
from railtrainer.courses.models import Course, Membership, Status
from railtrainer.grades.progress import AssignmentProgress, ClassProgress, Grade

Cell = str | float | None
FORMATS = ("csv", "xlsx", "canvas", "moodle", "blackboard")
# Canvas drops a column whose heading has words such as "Final Score" anywhere in it.
CANVAS_QUALIFIER = re.compile("final|current|override", re.IGNORECASE)
CANVAS_WORDS = {"score": "Mark", "grade": "Mark", "points": "Marks", "status": "State"}
CANVAS_EXCUSED = "EX"


@dataclass(frozen=True)
class Row:
    place: Membership
    progress: list[AssignmentProgress]

    @property
    def mean(self) -> float | None:
        scores = [each.score for each in self.progress if each.score is not None]
        return round(fmean(scores), 1) if scores else None

    @property
    def login(self) -> str:
        return self.place.roster_login or self.place.user.username


class Gradebook:
    def __init__(
        self,
        course: Course,
        assignments: list[Assignment] | None = None,
        shown: ListFilter | None = None,
    ) -> None:
        everyone = list(roll(course).exclude(status=Status.INVITED))
        self.size = sum(place.status == Status.ACTIVE for place in everyone)
        self._roster_logins = {place.roster_login for place in everyone}
        places = shown.applied(everyone) if shown else everyone
        all_progress = ClassProgress(
            course.assignments.filter(is_draft=False) if assignments is None else assignments,
            [place.user_id for place in places] if len(places) < len(everyone) else None,
        )
        self.assignments = all_progress.assignments
        rows = [
            Row(place, [all_progress.of(place.user_id, each) for each in self.assignments])
            for place in places
        ]
        self.rows = [row for row in rows if row.place.status == Status.ACTIVE]
        self.removed = [row for row in rows if row.place.status == Status.REMOVED]

    def grades(self, column: int) -> list[Grade]:
        return [grade for row in self.rows if (grade := row.progress[column].grade)]

    def high_but_failed(self) -> int:
        """Grades that a learning platform would take for passes, from their scores alone."""
        grades = (grade for column in range(len(self.assignments)) for grade in self.grades(column))
        return sum(_looks_like_a_pass(grade) for grade in grades)

    def table(self, style: str, *, zero_unsound: bool = False) -> Iterator[list[Cell]]:
        """The rows of an export, headings first. An empty cell is "no grade"."""
        # Titles need not differ, and Canvas reads a number in brackets as its own id for one.
        titles = [f"{each.title} - RT{each.pk}" for each in self.assignments]

        def score(progress: AssignmentProgress) -> Cell:
            if progress.terms.is_excused and style == "canvas":
                return CANVAS_EXCUSED
            is_zeroed = zero_unsound and progress.grade and _looks_like_a_pass(progress.grade)
            return 0 if is_zeroed else _rounded(progress)

        def scores(row: Row) -> list[Cell]:
            return [score(each) for each in row.progress]

        if style == "canvas":
            headings = map(_kept_by_canvas, titles)
            yield ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", *headings]
            yield ["Points Possible", "", "", "", "", *[100] * len(titles)]
            for row in self.rows:
                p = row.place
                yield [p.name, p.canvas_id, p.student_id, self._login(row), p.section, *scores(row)]
        elif style == "moodle":
            heading, keys = self.moodle_keys()
            yield [heading, *titles]
            yield from (
                [key, *scores(row)] for key, row in zip(keys, self.rows, strict=True) if key
            )
        elif style == "blackboard":
            yield ["Username", *titles]
            yield from ([row.login, *scores(row)] for row in self.rows if self._login(row))
        else:
            yield from self._full_table()

    def moodle_keys(self) -> tuple[str, list[str]]:
        """The one column that identifies the most students. One unknown row fails a whole file."""
        places = [row.place for row in self.rows]
        columns = {
            "Email address": [place.email for place in places],
            "ID number": [place.student_id for place in places],
            "Username": [place.roster_login for place in places],
        }
        heading = max(columns, key=lambda name: sum(map(bool, columns[name])))
        if any(columns[heading]):
            return heading, columns[heading]
        return "Username", [self._login(row) for row in self.rows]

    def _login(self, row: Row) -> str:
        """A login that a student chose may be another person's on the platform."""
        is_anothers = not row.place.roster_login and row.login in self._roster_logins
        return "" if is_anothers else row.login

    def _full_table(self) -> Iterator[list[Cell]]:
        pairs = [(each.title, f"{each.title}: result") for each in self.assignments]
        yield [
            "Name",
            "Login",
            "Email",
            "Student ID",
            "Status",
            *(h for pair in pairs for h in pair),
        ]
        for row in (*self.rows, *self.removed):
            place = row.place
            cells: list[Cell] = [place.name, row.login, place.email, place.student_id, place.status]
            for each in row.progress:
                late = ", late" if each.grade and each.grade.is_late else ""
                cells += [_rounded(each), each.label + late]
            yield cells


def _rounded(progress: AssignmentProgress) -> float | None:
    return None if progress.score is None else round(progress.score, 1)


def _kept_by_canvas(heading: str) -> str:
    found = CANVAS_QUALIFIER.search(heading)
    start = found.end() if found else len(heading)
    words = re.compile("|".join(CANVAS_WORDS), re.IGNORECASE | re.ASCII)
    return heading[:start] + words.sub(lambda word: CANVAS_WORDS[word[0].lower()], heading[start:])


def _looks_like_a_pass(grade: Grade) -> bool:
    return not grade.passed and round(grade.score, 1) >= grade.pass_mark
