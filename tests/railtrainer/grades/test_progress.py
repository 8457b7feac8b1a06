"""Attempts, times and grades."""

from concurrent.futures import ThreadPoolExecutor
from copy import copy
from datetime import date, timedelta

import pytest
from django.utils import timezone

from benchmarks.visitor import Visitor
from railtrainer.assignments.models import Assignment
from railtrainer.exercises.catalogue import catalogue
from railtrainer.grades.overrides import adjust
from railtrainer.grades.progress import progress_of
from railtrainer.runs.attempts import start_again, start_assigned, start_practice
from railtrainer.teaching import changes
from railtrainer.web.errors import NotNowError
from tests.sockets import session_of
from tests.world import STRAIGHT_ROUTE, sit, work

PERFECT, ONE_SLIP, HALF_DONE = (2, 3, 1), (1, 2, 3, 1), (2,)


def from_now(**span):
    return timezone.now() + timedelta(**span)


def grade(student, assignment):
    return str(progress_of(student, assignment).grade)


@pytest.mark.parametrize(("levers", "score"), [((2, 3, 1), 100), ((3, 2, 1), 100), (ONE_SLIP, 85)])
def test_either_order_earns_100_on_the_straight_route_but_trying_1_first_does_not(
    cast, levers, score
):
    assert sit(cast.student, cast.assign(), *levers).score == score


@pytest.mark.parametrize("mode", ["practice", "exam"])
@pytest.mark.parametrize(
    ("counting", "wanted"),
    [("best", "100, passed"), ("last", "85, passed"), ("mean", "71.7, not passed")],
)
def test_which_attempt_counts_and_how_many_there_are(cast, mode, counting, wanted):
    assignment = cast.assign(mode=mode, attempts=3, counting=counting)
    for levers in (HALF_DONE, PERFECT, ONE_SLIP):
        sit(cast.student, assignment, *levers)
    assert grade(cast.student, assignment) == wanted
    with pytest.raises(NotNowError, match="all your attempts"):
        start_assigned(student=cast.student, assignment=assignment)
    adjust(assignment=assignment, student=cast.student, by=cast.owner, extra_attempts=1)
    assert start_assigned(student=cast.student, assignment=assignment).attempt == 4


def test_starting_again_does_not_dodge_a_limit_on_attempts(cast):
    run = start_assigned(student=cast.student, assignment=cast.assign(attempts=2))
    second = work(start_again(run=work(run, 2, ending=None)), 2, ending=None)
    with pytest.raises(NotNowError):
        start_again(run=second)
    second.refresh_from_db()
    assert second.finished_at is None


def test_an_exam_of_two_exercises_has_one_deadline_and_a_weighted_grade(cast):
    exam = cast.assign(mode="exam", more=[("lever-frame-shunt", 3)])
    first = sit(cast.student, exam, *PERFECT)
    assert grade(cast.student, exam) == "None"
    assert (
        "finished the whole exam" in session_of(cast.student).get(f"/runs/{first.pk}/debrief/").text
    )
    second = sit(cast.student, exam)
    assert (second.attempt, second.deadline) == (1, first.deadline)
    assert grade(cast.student, exam) == "25, not passed"


def test_late_work_earns_its_share(cast):
    assignment = cast.assign(due_at=from_now(minutes=-5), late_credit=50)
    sit(cast.student, assignment, *PERFECT)
    assert grade(cast.student, assignment) == "50, not passed"
    adjust(assignment=assignment, student=cast.student, by=cast.owner, extra_s=3600)
    assert grade(cast.student, assignment) == "100, passed"
    logged = cast.course.audit.exclude(after="").get()
    assert (logged.student, logged.before) == (cast.student, "50, not passed")


def test_a_late_starter_is_shown_only_the_time_that_they_have(cast):
    exam = cast.assign(mode="exam", closes_at=from_now(minutes=3))
    assert 0 < session_of(cast.student).get(f"/assignments/{exam.pk}/").context["allowed_s"] <= 180
    assert start_assigned(student=cast.student, assignment=exam).deadline == exam.closes_at


def test_extending_moves_every_open_deadline(cast):
    exam = cast.assign(mode="exam")
    run = start_assigned(student=cast.student, assignment=exam)
    changes.extend(assignment=exam, by=cast.owner, minutes=5)
    run.refresh_from_db()
    assert run.deadline - run.started_at == timedelta(minutes=15)


@pytest.mark.parametrize(
    ("name", "hours", "why"),
    [("opens_at", 1, "not opened"), ("closes_at", -1, "has closed"), ("paused_at", 0, "paused")],
)
def test_nothing_starts_outside_its_times(cast, name, hours, why):
    exam = cast.assign(mode="exam", **{name: from_now(hours=hours)})
    with pytest.raises(NotNowError, match=why):
        start_assigned(student=cast.student, assignment=exam)


def test_a_student_with_extra_time_can_start_after_the_usual_closing(cast):
    exam = cast.assign(mode="exam", closes_at=from_now(minutes=-1))
    adjust(assignment=exam, student=cast.student, by=cast.owner, extra_s=300)
    run = start_assigned(student=cast.student, assignment=exam)
    assert run.deadline == exam.closes_at + timedelta(minutes=5)


def test_classmates_get_different_variants(cast):
    exam = cast.assign(mode="exam", attempts=5)
    runs = [sit(student, exam) for student in (cast.student, cast.classmate) for _ in range(5)]
    assert len({run.variant for run in runs}) == 10


def test_the_access_code_is_needed_and_guessing_locks_out_only_the_guesser(cast):
    exam = cast.assign(mode="exam", access_code="Green flag")
    url, guesser = f"/assignments/{exam.pk}/start/", session_of(cast.student)
    for _ in range(10):
        guesser.post(url, {"access_code": "red"})
    assert "too many" in guesser.post(url, {"access_code": "green flag"}, follow=True).text
    assert not exam.runs.exists()
    assert (
        session_of(cast.classmate).post(url, {"access_code": "GREENFLAG"}).url.startswith("/runs/")
    )


def test_practice_is_closed_on_every_path_while_its_exam_is_open(cast):
    entry, session = catalogue().exercises[STRAIGHT_ROUTE], session_of(cast.student)
    finished = work(start_practice(user=cast.student, entry=entry), *PERFECT)
    unfinished = start_practice(user=cast.student, entry=entry)
    cast.assign(mode="exam", closes_practice=True, closes_at=from_now(hours=1))
    paths = [
        f"{unfinished.pk}/",
        *(f"{finished.pk}/{p}/" for p in ("debrief", "replay", "demonstration")),
    ]
    for path in paths:
        assert "is closed while" in session.get(f"/runs/{path}", follow=True).text
    assert "is closed while" in session.post(f"/exercises/{entry.id}/start/", follow=True).text
    Assignment.objects.update(closes_at=from_now(seconds=-1))
    assert session.get(f"/runs/{unfinished.pk}/").status_code == 200


def test_hidden_results_appear_when_released(cast):
    exam = cast.assign(mode="exam", hides_results=True)
    url = f"/runs/{sit(cast.student, exam, *ONE_SLIP).pk}/debrief/"
    assert "Tried a locked lever" in session_of(cast.owner).get(url).text
    assert "Tried a locked lever" not in session_of(cast.student).get(url).text
    changes.show_results(assignment=exam, by=cast.owner, shown=True)
    assert "Tried a locked lever" in session_of(cast.student).get(url).text


def test_a_time_that_the_clocks_repeat_is_asked_about_and_others_are_stored_as_instants(cast):
    year = timezone.now().year + 1
    last_sunday = max(d for d in range(25, 32) if date(year, 10, d).weekday() == 6)
    form = {"exercise_0": STRAIGHT_ROUTE, "mode": "practice", "counting": "best"}
    form |= {"late_credit": 100, "pass_mark": 80}
    session, url = session_of(cast.owner), f"/classes/{cast.course.pk}/assign/"
    assert (
        "happens twice"
        in session.post(url, form | {"due_at": f"{year}-10-{last_sunday}T01:30"}).text
    )
    page = session.post(url, form | {"due_at": f"{year}-07-01T09:00"}, follow=True).text
    assert Assignment.objects.get().due_at.isoformat() == f"{year}-07-01T08:00:00+00:00"
    assert "09:00 BST" in page


def test_a_start_that_read_its_terms_before_a_pause_does_not_slip_past_it(cast):
    exam = cast.assign(mode="exam")
    changes.pause(assignment=Assignment.objects.get(), by=cast.owner)
    with pytest.raises(NotNowError, match="paused"):
        start_assigned(student=cast.student, assignment=exam)


def test_a_double_click_starts_one_attempt(server, cast):
    exam, visitor = cast.assign(mode="exam", attempts=5), Visitor(server.port)
    visitor.get("/sign-in/")
    visitor.cookies["sessionid"] = session_of(cast.student).cookies["sessionid"].value
    visitor.hang_up()
    with ThreadPoolExecutor(6) as clicks:
        path = f"/assignments/{exam.pk}/start/"
        led_to = set(clicks.map(lambda _: copy(visitor).post(path), range(6)))
    assert led_to == {f"/runs/{exam.runs.get().pk}/"}
