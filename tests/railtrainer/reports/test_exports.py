"""The rows of the gradebook and of each export."""

import csv
import io
import re

import pytest
from django.utils import timezone
from openpyxl import load_workbook

from railtrainer.courses.models import Membership, Status
from railtrainer.grades.gradebook import Gradebook
from railtrainer.runs.models import Run
from tests.sockets import session_of
from tests.world import sit


@pytest.fixture
def assignment(cast):
    return cast.assign(title="Week 1")


def give(student, assignment, score, *, is_sound=True):
    run = sit(student, assignment, 2)
    Run.objects.filter(pk=run.pk).update(score=score, is_sound=is_sound)


def enter(student, **details):
    Membership.objects.filter(user=student).update(**details)


def table(cast, style, **options):
    """The student's row comes last, after their classmate's."""
    return list(Gradebook(cast.course).table(style, **options))


@pytest.mark.parametrize("style", ["canvas", "moodle", "blackboard"])
@pytest.mark.parametrize(("ticked", "exported"), [({}, 95), ({"zero_unsound": "on"}, 0)])
def test_an_unsafe_high_score_is_exported_as_0_only_on_request(
    cast, assignment, style, ticked, exported
):
    give(cast.student, assignment, 95, is_sound=False)
    url = f"/classes/{cast.course.pk}/gradebook/export/"
    text = session_of(cast.owner).get(url, {"format": style} | ticked).text
    assert float(list(csv.reader(text.splitlines()))[-1][-1]) == exported


@pytest.mark.parametrize(
    ("score", "is_sound", "exported"), [(80, False, 0), (79.9, False, 79.9), (80, True, 80)]
)
def test_only_a_failure_that_looks_like_a_pass_becomes_0(
    cast, assignment, score, is_sound, exported
):
    give(cast.student, assignment, score, is_sound=is_sound)
    assert table(cast, "blackboard", zero_unsound=True)[-1] == ["student", exported]


def test_the_failures_that_look_like_passes_are_counted_in_every_assignment(cast, assignment):
    other = cast.assign()
    give(cast.student, assignment, 95, is_sound=False)
    give(cast.student, other, 80, is_sound=False)
    give(cast.classmate, assignment, 95)
    assert Gradebook(cast.course).high_but_failed() == 2


def test_a_score_is_exported_as_it_is_shown(cast, assignment):
    give(cast.student, assignment, 86.66, is_sound=False)
    assert table(cast, "blackboard") == [
        ["Username", f"Week 1 - RT{assignment.pk}"],
        ["classmate", None],
        ["student", 86.7],
    ]


def test_a_students_mean_leaves_out_what_has_no_grade(cast, assignment):
    give(cast.student, assignment, 90)
    give(cast.student, cast.assign(), 70.25)
    cast.assign()
    assert [row.mean for row in Gradebook(cast.course).rows] == [None, 80.1]


def test_a_gradebook_can_be_for_some_assignments_only(cast, assignment):
    cast.assign()
    assert Gradebook(cast.course, [assignment]).assignments == [assignment]


def test_canvas_is_told_that_each_assignment_is_out_of_100(cast, assignment):
    cast.assign()
    assert table(cast, "canvas")[1] == ["Points Possible", "", "", "", "", 100, 100]


@pytest.mark.parametrize(
    ("field", "heading"),
    [("email", "Email address"), ("student_id", "ID number"), ("roster_login", "Username")],
)
def test_moodle_gets_the_column_that_identifies_the_most_students(cast, field, heading):
    enter(cast.classmate, email="c", student_id="c", roster_login="c")
    enter(cast.student, **{field: "s"})
    assert table(cast, "moodle") == [[heading], ["c"], ["s"]]


def test_moodle_gets_logins_where_there_is_no_roster(cast):
    assert table(cast, "moodle") == [["Username"], ["classmate"], ["student"]]


def test_a_platform_gets_the_login_that_its_own_roster_gave(cast):
    enter(cast.student, roster_login="s123")
    assert table(cast, "blackboard")[-1] == ["s123"]


@pytest.mark.parametrize("status", [Status.INVITED, Status.REMOVED])
def test_a_platform_gets_only_the_present_students(cast, status):
    enter(cast.student, status=status)
    assert table(cast, "blackboard") == [["Username"], ["classmate"]]


def test_the_full_table_gives_each_result_and_lists_removed_students_last(cast, assignment):
    late = cast.assign(title="Week 2", due_at=timezone.now(), late_credit=50)
    give(cast.classmate, assignment, 86.66, is_sound=False)
    give(cast.classmate, late, 90)
    enter(cast.classmate, status=Status.REMOVED, email="c@example.org", student_id="007")
    heading, present, removed = table(cast, "csv")
    assert heading[:5] == ["Name", "Login", "Email", "Student ID", "Status"]
    assert heading[5:] == ["Week 1", "Week 1: result", "Week 2", "Week 2: result"]
    assert present[4:] == ["active", None, "Not started", None, "Not started"]
    assert removed[:5] == ["Sample classmate", "classmate", "c@example.org", "007", "removed"]
    assert removed[5:] == [86.7, "Not passed", 45, "Not passed, late"]


@pytest.mark.parametrize(
    "title",
    [
        "Final Score",
        "My current grade so far",
        "FINAL POINTS",
        "Override Score 2",
        "Unposted Final Grade",
    ],
)
def test_no_heading_for_canvas_has_words_for_which_it_drops_the_column(cast, title):
    cast.assign(title=title)
    heading = table(cast, "canvas")[0][-1]
    assert not re.search(r"(final|current|override).*(score|grade|points)", heading, re.I)
    assert heading.split()[0] == title.split()[0]


@pytest.mark.parametrize("style", ["canvas", "moodle", "blackboard"])
@pytest.mark.parametrize("login", ["+9155501", "-ann", "@ann"])
def test_a_platform_gets_a_login_exactly_as_it_is(cast, assignment, style, login):
    enter(cast.student, roster_login=login)
    page = session_of(cast.owner).get(f"/classes/{cast.course.pk}/gradebook/export/?format={style}")
    assert login in list(csv.reader(page.text.splitlines()))[-1]


@pytest.mark.parametrize("odd", ["\uffff", "\ufffe", "\x0b"])
def test_a_character_that_a_workbook_cannot_hold_is_left_out(cast, assignment, odd):
    enter(cast.student, name=f"Zed{odd} Example")
    page = session_of(cast.owner).get(f"/classes/{cast.course.pk}/gradebook/export/?format=xlsx")
    assert load_workbook(io.BytesIO(page.content)).active["A3"].value == "Zed Example"
