"""Importing a roster. The preview stores nothing: it carries the rows, signed, to the next form."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

import msgspec
from django.contrib import messages
from django.core import signing
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from railtrainer.accounts.access import signed_in
from railtrainer.accounts.models import User
from railtrainer.courses.access import taught_course
from railtrainer.courses.enrolment import Answers, import_roster, plan_import
from railtrainer.courses.forms import RosterForm
from railtrainer.courses.models import Course
from railtrainer.grades.audit import AssignmentChange, changing_students
from railtrainer.imports.roster.reader import Roster, Student
from railtrainer.imports.uploads import mapping_context


def roster(request: HttpRequest, course_id: int) -> HttpResponse:
    user = signed_in(request)
    course = taught_course(user, course_id)
    context: dict[str, Any] = {"course": course, "form": RosterForm()}
    if "rows" in request.POST:
        try:
            rows = signing.loads(request.POST["rows"], salt=_salt(course))
        except signing.BadSignature:
            messages.error(
                request, "The preview was damaged, so nothing was imported. Choose the file again."
            )
            return redirect("roster", course.pk)
        students, answers = msgspec.convert(rows, list[Student]), _answers(request.POST)
        context |= _preview(course, user, Roster(students), answers)
        if not context["doubtful"]:
            return _import(request, course, students, answers)
        context["error"] = "Nothing was imported. First say who each of these students is."
    elif request.method == "POST":
        form = RosterForm(request.POST, request.FILES)
        if form.is_valid():
            context |= _preview(course, user, form.roster, {})
        else:
            context["error"] = " ".join(str(e) for errors in form.errors.values() for e in errors)
        context |= mapping_context(form.outcome, request.POST) if form.outcome else {}
    is_part = getattr(request, "htmx", False)
    return render(request, f"courses/roster{'_preview' if is_part else ''}.html", context)


def _salt(course: Course) -> str:
    return f"roster {course.pk}"


def _answers(posted: Mapping[str, Any]) -> Answers:
    """`who_7` is “new”, or the id of the account that row 7 belongs to."""
    found = (
        re.fullmatch(r"who_([0-9]{1,6})=(new|[0-9]{1,18})", f"{n}={posted[n]}") for n in posted
    )
    return {int(each[1]): None if each[2] == "new" else int(each[2]) for each in found if each}


def _preview(course: Course, user: User, read: Roster, answers: Answers) -> dict[str, Any]:
    plan = plan_import(course=course, by=user, students=read.students, answers=answers)
    skipped = [(each.row, each.text, each.reason) for each in read.skipped]
    skipped += [(p.student.row, p.student.name, p.note) for p in plan if p.outcome == "skipped"]
    doubtful = [each for each in plan if each.outcome == "doubtful"]
    asked = {each.student.row for each in doubtful}
    return {
        "plan": [each for each in plan if each.outcome != "skipped"],
        "doubtful": doubtful,
        "answered": [(row, who or "new") for row, who in answers.items() if row not in asked],
        "skipped": sorted(skipped),
        "warnings": read.warnings,
        "rows": signing.dumps(
            msgspec.to_builtins(read.students), salt=_salt(course), compress=True
        ),
    }


def _import(
    request: HttpRequest, course: Course, students: Sequence[Student], answers: Answers
) -> HttpResponse:
    user = signed_in(request)
    # A student who moves to another section gets that section's times.
    by_section = course.assignments.filter(section_times__isnull=False).distinct()
    cause = AssignmentChange("details_changed", {"details": ["section"]})
    with changing_students(
        by_section if any(s.section for s in students) else (), None, user, cause
    ):
        plan = import_roster(course=course, by=user, students=students, answers=answers)
    done = Counter(each.outcome for each in plan)
    left_out = done["skipped"] + done["doubtful"]
    messages.success(
        request,
        f"{done['new'] + done['known']} added, {done['invited']} invited, "
        f"{done['present']} already on the roster{f', {left_out} left out' if left_out else ''}.",
    )
    return redirect("people", course.pk)
