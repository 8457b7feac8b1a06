import re
from datetime import datetime
from functools import cache
from typing import Any, cast
from zoneinfo import available_timezones

from django import forms
from django.http import QueryDict
from django.utils import timezone

from railtrainer.accounts.models import User
from railtrainer.courses.models import Assignment, Course, Mode
from railtrainer.exercises.access import entry, published_by
from railtrainer.exercises.catalogue import Entry, catalogue

LONGEST_EXAM_MIN = 480


@cache
def zone_choices() -> list[tuple[str, str]]:
    zones = sorted(zone for zone in available_timezones() if "/" in zone)
    return [(zone, zone.replace("_", " ")) for zone in ("UTC", *zones)]


def exercise_choices(user: User) -> list[tuple[str, list[tuple[str, str]]]]:
    groups = [(shelf.simulator.title, shelf.exercises) for shelf in catalogue().shelves]
    groups.append(("Your own", published_by(user)))
    return [(name, [(each.id, each.title) for each in group]) for name, group in groups if group]


class CourseForm(forms.Form):
    name = forms.CharField(label="Class name", max_length=120)
    time_zone = forms.ChoiceField(
        choices=zone_choices,
        help_text="Due times are set and shown on this clock.",
        widget=forms.Select({"data-local-zone": ""}),
    )


class CodeForm(forms.Form):
    code = forms.CharField(
        label="Class code",
        max_length=40,
        help_text="Eight letters and digits, from your instructor.",
        widget=forms.TextInput({"autocomplete": "off", "autocapitalize": "characters"}),
    )

    def clean_code(self) -> Course:
        code = re.sub(r"[\W_]", "", self.cleaned_data["code"]).upper()
        course = Course.objects.filter(code=code).first()
        if course is None:
            raise forms.ValidationError("No class has that code. Check it with your instructor.")
        return course


class AssignmentForm(forms.Form):
    """Must be validated with the class's time zone in force."""

    exercise = forms.ChoiceField()
    mode = forms.ChoiceField(
        label="Set as",
        initial=Mode.PRACTICE,
        widget=forms.RadioSelect,
        choices=[
            (Mode.PRACTICE, "Practice: hints, pause, speed and “Show me”; the best attempt counts"),
            (Mode.EXAM, "Exam: one attempt against the clock, with no help"),
        ],
    )
    time_limit_min = forms.IntegerField(
        label="Exam time limit (minutes)",
        required=False,
        initial=15,
        min_value=1,
        max_value=LONGEST_EXAM_MIN,
    )
    due_at = forms.DateTimeField(
        label="Due (optional)",
        required=False,
        help_text="An exam closes at this time, even for a student who started late.",
        widget=forms.DateTimeInput({"type": "datetime-local"}),
    )
    title = forms.CharField(
        label="Title (optional)",
        required=False,
        max_length=120,
        help_text="The exercise's own title, unless you give another.",
    )

    def __init__(self, user: User, data: QueryDict | None) -> None:
        super().__init__(data)
        cast(forms.ChoiceField, self.fields["exercise"]).choices = exercise_choices(user)

    def clean_exercise(self) -> Entry | None:
        return entry(self.cleaned_data["exercise"])

    def clean_due_at(self) -> datetime | None:
        due_at: datetime | None = self.cleaned_data["due_at"]
        if due_at and due_at <= timezone.now():
            raise forms.ValidationError("That time has already passed.")
        if due_at and due_at.year > timezone.now().year + 10:
            raise forms.ValidationError("That is more than ten years away.")
        return due_at

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if data.get("mode") == Mode.EXAM and "time_limit_min" in data:
            minutes = data["time_limit_min"]
            needed = data["exercise"].takes_min if "exercise" in data else 0
            if minutes is None:
                self.add_error("time_limit_min", "An exam needs a time limit.")
            elif minutes < needed:
                self.add_error(
                    "time_limit_min", f"Even the model solution needs {needed} minutes for this."
                )
        return data

    def create(self, course: Course) -> Assignment:
        data = self.cleaned_data
        return Assignment.objects.create(
            course=course,
            title=data["title"] or data["exercise"].title,
            exercise_id=data["exercise"].id,
            mode=data["mode"],
            time_limit_s=data["time_limit_min"] * 60 if data["mode"] == Mode.EXAM else None,
            due_at=data["due_at"],
        )
