"""Forms that set an assignment's terms. Validate them with the class's time zone in force."""

from datetime import date, datetime
from itertools import combinations
from typing import Any, cast

from django import forms
from django.http import QueryDict
from django.utils import timezone

from railtrainer.accounts.codes import tidied
from railtrainer.accounts.models import User
from railtrainer.assignments.models import Assignment, Counting, Mode
from railtrainer.exercises.access import entries, exercise_choices, lesson_choices
from railtrainer.exercises.catalogue import Entry
from railtrainer.web.editing import EditingForm

LONGEST_EXAM_MIN = 480
MOST_TASKS = 200
# How many empty rows for exercises the page has. Its script adds more.
SPARE_ROWS = 12
TIMES = {"opens_at": "opening", "due_at": "due", "closes_at": "closing"}
EXAM_ONLY = {
    "access_code": "",
    "closes_practice": False,
    "hides_results": False,
    "is_open_book": False,
}


def check_within_ten_years(day: date) -> None:
    if abs(day.year - timezone.now().year) > 10:
        raise forms.ValidationError("That is more than ten years away.")


class MomentField(forms.DateTimeField):
    widget = forms.DateTimeInput({"type": "datetime-local"}, "%Y-%m-%dT%H:%M")

    def to_python(self, value: Any) -> datetime | None:
        try:
            return super().to_python(value)
        except forms.ValidationError as error:
            if error.code != "ambiguous_timezone":
                raise
            raise forms.ValidationError(
                "The clocks change that night, so that time happens twice or not at all. "
                "Choose one an hour earlier or later."
            ) from None

    def validate(self, value: datetime | None) -> None:
        if value:
            check_within_ten_years(value)


class TimesForm(EditingForm):
    opens_at = MomentField(label="Opens", required=False)
    due_at = MomentField(
        label="Due", required=False, help_text="Work that ends after this time is late."
    )
    closes_at = MomentField(label="Closes", required=False, help_text="Open runs are marked then.")

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        for name in TIMES:
            # A pause leaves seconds on a time, which the form does not show.
            kept = self.initial.get(name)
            if kept and data.get(name) == kept.replace(second=0, microsecond=0):
                data[name] = kept
            elif name != "opens_at" and data.get(name) and data[name] <= timezone.now():
                self.add_error(name, "That time has already passed.")
        for earlier, later in combinations(TIMES, 2):
            if data.get(earlier) and data.get(later) and data[earlier] > data[later]:
                self.add_error(later, f"This is before the {TIMES[earlier]} time.")
        return data

    def changes(self) -> dict[str, Any]:
        changed = super().changes().items()
        return {n: v for n, v in changed if n not in TIMES or v != self.initial.get(n)}


class AssignmentForm(TimesForm):
    """Once anyone has started, the mode and the exercises are fixed; all else can change."""

    mode = forms.ChoiceField(
        label="Set as",
        initial=Mode.PRACTICE,
        widget=forms.RadioSelect,
        choices=[
            (Mode.PRACTICE, "Practice: with hints, pause, speed and “Show me”"),
            (Mode.EXAM, "Exam: against the clock, with no help"),
        ],
    )
    title = forms.CharField(
        required=False,
        max_length=120,
        help_text="If you leave this empty, the first exercise's title is used.",
    )
    time_limit_min = forms.IntegerField(
        label="Time limit (minutes)",
        required=False,
        initial=15,
        min_value=1,
        max_value=LONGEST_EXAM_MIN,
        help_text="For all its exercises together.",
    )
    access_code = forms.CharField(
        required=False,
        max_length=40,
        help_text="If you give a code, students must type it to start.",
    )
    hides_results = forms.BooleanField(label="Hide results until I release them", required=False)
    closes_practice = forms.BooleanField(
        label="Close practice on these exercises while the exam is open",
        required=False,
        help_text="It opens again for each student who has no attempt left.",
    )
    is_open_book = forms.BooleanField(
        label="Open book",
        required=False,
        help_text="Without this, a student can open no lesson, practice or replay during the exam.",
    )
    is_draft = forms.BooleanField(
        label="Keep it as a draft", required=False, help_text="Students do not see a draft."
    )
    lessons = forms.MultipleChoiceField(
        label="Lessons to read",
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text="Students see which of them they have opened. They are not graded.",
    )
    late_credit = forms.IntegerField(
        label="Late credit (%)", initial=100, min_value=0, max_value=100
    )
    attempts = forms.IntegerField(
        required=False,
        min_value=1,
        max_value=100,
        help_text="If you leave this empty, an exam has one attempt and practice has any number.",
    )
    counting = forms.ChoiceField(label="What counts", choices=Counting.choices)
    pass_mark = forms.IntegerField(initial=80, min_value=1, max_value=100)

    def __init__(self, user: User, data: QueryDict | None, existing: Assignment | None) -> None:
        tasks = list(existing.tasks.all()) if existing else []
        initial = dict(vars(existing)) if existing else {}
        if existing and existing.time_limit_s:
            initial["time_limit_min"] = existing.time_limit_s // 60
        for index, task in enumerate(tasks):
            initial |= {f"exercise_{index}": task.exercise_id, f"weight_{index}": task.weight}
        super().__init__(data, initial=initial)
        self.existing = existing
        started = existing is not None and existing.runs.filter(user__stands_in_for=None).exists()
        self.fields["mode"].disabled = self.fields["is_draft"].disabled = started
        lessons = lesson_choices(user, initial.get("lessons", []))
        cast(forms.ChoiceField, self.fields["lessons"]).choices = lessons
        choices = [("", "Choose…"), *exercise_choices(user, [task.exercise_id for task in tasks])]
        self.most_rows = len(tasks) if started else MOST_TASKS
        self._rows = range(len(tasks) if started else _row_count(len(tasks), data))
        for index in self._rows:
            self.fields[f"exercise_{index}"] = forms.ChoiceField(
                label=f"Exercise {index + 1}", choices=choices, required=not index, disabled=started
            )
            self.fields[f"weight_{index}"] = forms.IntegerField(
                label="Weight", initial=1, min_value=1, max_value=1000, required=False
            )

    def task_rows(self) -> list[tuple[forms.BoundField, forms.BoundField]]:
        return [(self[f"exercise_{index}"], self[f"weight_{index}"]) for index in self._rows]

    def groups(self) -> dict[str, list[forms.BoundField]]:
        names = {
            "main": ["mode", "title", "is_draft"],
            "exam": [
                "time_limit_min",
                "access_code",
                "hides_results",
                "closes_practice",
                "is_open_book",
            ],
            "times": list(TIMES),
            "grade": ["attempts", "counting", "pass_mark", "late_credit"],
        }
        return {group: [self[name] for name in each] for group, each in names.items()}

    def clean(self) -> dict[str, Any]:
        data = super().clean()
        chosen = [entry.id for entry, _ in self.tasks()]
        if len(set(chosen)) < len(chosen):
            self.add_error(None, "The same exercise is chosen twice.")
        if data.get("mode") == Mode.EXAM:
            self._clean_exam()
        return data

    def tasks(self) -> list[tuple[Entry, int]]:
        data = self.cleaned_data
        rows = [(data.get(f"exercise_{n}"), data.get(f"weight_{n}") or 1) for n in self._rows]
        found = entries(cast(str, name) for name, _ in rows if name)
        return [(found[name], weight) for name, weight in rows if name]

    def terms(self) -> dict[str, Any]:
        """The assignment's fields."""
        data = self.cleaned_data
        names = [*TIMES, *EXAM_ONLY, "mode", "late_credit", "attempts", "counting", "pass_mark"]
        terms = {name: data[name] for name in (*names, "is_draft", "lessons")}
        terms["title"] = data["title"] or self.tasks()[0][0].title
        if data["mode"] != Mode.EXAM:
            return terms | EXAM_ONLY | {"time_limit_s": None}
        return terms | {
            "time_limit_s": data["time_limit_min"] * 60,
            "attempts": data["attempts"] or 1,
        }

    def changed_terms(self) -> dict[str, Any]:
        terms = self.terms().items()
        return {name: value for name, value in terms if value != getattr(self.existing, name)}

    def _clean_exam(self) -> None:
        data = self.cleaned_data
        needed = sum(entry.takes_min for entry, _ in self.tasks())
        if "time_limit_min" in data and data["time_limit_min"] is None:
            self.add_error("time_limit_min", "An exam needs a time limit.")
        elif data.get("time_limit_min", needed) < needed:
            self.add_error(
                "time_limit_min", f"Give more time. Even the model solution needs {needed} minutes."
            )
        if data.get("closes_practice") and "closes_at" in data and not data["closes_at"]:
            self.add_error("closes_at", "To close practice, give the time when the exam closes.")
        if data.get("access_code") and len(tidied(data["access_code"])) < 4:
            self.add_error("access_code", "Use at least four letters or digits.")


def _row_count(stored: int, data: QueryDict | None) -> int:
    posted = (n + 1 for n in range(MOST_TASKS) if data and data.get(f"exercise_{n}"))
    return min(max(stored + SPARE_ROWS, max(posted, default=0)), MOST_TASKS)
