"""Sitting an exam: finding the way, what is closed meanwhile, and times of one's own."""

from datetime import timedelta

import pytest
from django.utils import timezone

from railtrainer.assignments.setting import create_assignment
from railtrainer.courses.membership import enrol
from railtrainer.exercises.catalogue import catalogue
from railtrainer.grades.progress import progress_of
from railtrainer.runs.attempts import start_assigned, start_practice
from railtrainer.runs.models import Ending, Run
from railtrainer.web.errors import NotNowError
from tests.tabs import Tab
from tests.world import STRAIGHT_ROUTE, published, sit, work

pytestmark = pytest.mark.usefixtures("clock")

ENTRY = catalogue().exercises[STRAIGHT_ROUTE]
SECOND = catalogue().exercises["vcd-drive-a-section"]


def after(**length):
    return timezone.now() + timedelta(**length)


def way_in(student, exam):
    return Tab(student, f"/assignments/{exam.pk}/")


def adjust_page(cast, exam):
    return Tab(cast.owner, f"/assignments/{exam.pk}/students/{cast.student.pk}/")


def minutes_left(student, exam):
    return round(progress_of(student, exam).time_left_s / 60)


def test_handing_in_one_exercise_leads_on_to_the_next(cast, clock):
    exam = cast.assign(mode="exam", more=[(SECOND.id, 1)])
    tab = way_in(cast.student, exam).press("Start the exam")
    assert "Exercise 1 of 2" in tab.text
    clock.shift(timedelta(minutes=4))
    work(exam.runs.earliest("task"), 2, 3, 1)
    assert "You have 1 of its 2 exercises left to do" in tab.reload().text
    assert int(tab.page.select_one("[data-left-s]")["data-left-s"]) == pytest.approx(360, abs=30)
    assert not tab.texts("[data-score]")
    assert "1 handed in Exercise 2 of 2" in tab.follow(f"next exercise: {SECOND.title}").text
    assert "clock is running" in tab.open("/").text


@pytest.fixture
def ways_to_help(cast):
    old = work(start_practice(user=cast.student, entry=ENTRY), 2, 3, 1)
    earlier_exam = sit(cast.student, cast.assign(mode="exam"), 2, 3, 1)
    still_open = start_practice(user=cast.student, entry=ENTRY)
    pages = [f"/runs/{still_open.pk}/{page}" for page in ("", "demonstration/")]
    pages += [f"/runs/{run.pk}/{page}/" for run in (old, earlier_exam) for page in REVIEWS]
    return [*pages, "/library/", f"/lessons/{ENTRY.lesson_id}/"]


REVIEWS = ("debrief", "replay")


def opened(student, pages):
    tabs = {page: Tab(student, page) for page in pages}
    return [
        page for page, tab in tabs.items() if (tab.path, tab.response.status_code) == (page, 200)
    ]


def test_all_help_is_closed_while_a_student_sits_and_opens_again_afterwards(cast, ways_to_help):
    copy, exam = published(cast.owner, ENTRY.document), cast.assign(mode="exam")
    homework = way_in(cast.student, cast.assign(copy.pk))
    library = Tab(cast.student, "/library/")
    run = start_assigned(student=cast.student, assignment=exam)
    runs = Run.objects.count()

    assert opened(cast.student, ways_to_help) == []
    assert "in the middle of the exam" in homework.press("Start practice").text
    assert "in the middle of the exam" in library.press("Practise").text
    assert Run.objects.count() == runs
    assert opened(cast.classmate, ["/library/"])
    work(run, 2)
    assert opened(cast.student, ways_to_help) == ways_to_help


def test_an_open_book_exam_closes_nothing(cast, ways_to_help):
    start_assigned(student=cast.student, assignment=cast.assign(mode="exam", is_open_book=True))
    assert opened(cast.student, ways_to_help) == ways_to_help


def test_closed_practice_covers_copies_and_ends_when_the_student_has_finished(cast):
    other_class = cast.rival.memberships.get().course
    enrol(course=other_class, student=cast.student)
    copy = published(cast.rival, ENTRY.document | {"title": "Another name"})
    exam = cast.assign(mode="exam", closes_practice=True, closes_at=after(days=2))
    homework = cast.assign(copy.pk)
    homework.course = other_class
    homework.save()
    same = create_assignment(course=other_class, tasks=[(ENTRY, 1)], title="Same", mode="practice")
    for each in (homework, same):
        assert "is closed while" in way_in(cast.student, each).press("Start practice").text
    sit(cast.student, exam, 2, 3, 1)
    for each in (homework, same):
        assert way_in(cast.student, each).press("Start practice").path.startswith("/runs/")


@pytest.mark.parametrize("terms", [{"access_code": "green"}, {"opens_at": None}])
def test_an_exam_that_cannot_be_started_yet_does_not_name_its_exercises(cast, terms):
    terms = {name: value or after(days=1) for name, value in terms.items()}
    exam = cast.assign(mode="exam", title=ENTRY.title, lessons=[], **terms)
    for tab in (Tab(cast.student, "/"), way_in(cast.student, exam)):
        assert ENTRY.title not in tab.response.text
        assert ENTRY.summary not in tab.text


def test_a_make_up_sitting_keeps_the_time_limit(cast, clock):
    exam = cast.assign(
        mode="exam", time_limit_s=1800, due_at=after(hours=1), closes_at=after(hours=2)
    )
    clock.shift(timedelta(days=1))
    assert progress_of(cast.student, exam).state == "missed"
    tab = adjust_page(cast, exam).press("Save", opens_at="2031-01-08T10:00")
    assert "Give a closing time" in tab.text
    tab.press("Save", closes_at="2031-01-08T12:00")
    assert "has not opened yet" in way_in(cast.student, exam).text

    clock.shift(timedelta(days=1, hours=1, minutes=5))
    way_in(cast.student, exam).press("Start the exam")
    assert minutes_left(cast.student, exam) == 30
    work(exam.runs.get(), 2, 3, 1)
    assert str(progress_of(cast.student, exam).grade) == "100, passed"
    assert "This has closed" in way_in(cast.classmate, exam).text


def test_a_section_has_its_own_times_and_a_students_own_come_first(cast, clock):
    exam = cast.assign(mode="exam", closes_at=after(hours=1))
    people = Tab(cast.owner, f"/classes/{cast.course.pk}/people/")
    people.press("Move them", student=[cast.student.pk], section="Evening")
    tab = Tab(cast.owner, f"/assignments/{exam.pk}/sections/")
    tab.press(
        "Save the times of Evening", opens_at="2031-01-06T18:00", closes_at="2031-01-06T19:00"
    )
    assert "has not opened yet" in way_in(cast.student, exam).text
    assert "Start the exam" in way_in(cast.classmate, exam).text

    clock.shift(timedelta(hours=9, minutes=55))
    way_in(cast.student, exam).press("Start the exam")
    assert minutes_left(cast.student, exam) == 5
    adjust_page(cast, exam).press("Save", closes_at="2031-01-06T21:00")
    assert minutes_left(cast.student, exam) == 10


def test_standing_extra_time_reaches_an_open_exam_and_every_later_one(cast):
    running = cast.assign(mode="exam", time_limit_s=1200)
    start_assigned(student=cast.student, assignment=running)
    details = Tab(cast.owner, f"/classes/{cast.course.pk}/people/{cast.student.pk}/details/")
    details.press("Save", extra_percent=25)
    later = cast.assign(mode="exam", time_limit_s=2400)
    assert [minutes_left(cast.student, each) for each in (running, later)] == [25, 50]
    assert minutes_left(cast.classmate, later) == 40


def test_a_run_whose_time_ran_out_is_reopened_where_it_stopped(cast, clock):
    exam = cast.assign(mode="exam", closes_at=after(minutes=30))
    run = work(start_assigned(student=cast.student, assignment=exam), 2, ending=None)
    clock.shift(timedelta(hours=1))
    run = work(run, ending=Ending.DEADLINE)
    assert run.score == 30

    adjust_page(cast, exam).press("Reopen", minutes=7, reason="Fire alarm")
    assert minutes_left(cast.student, exam) == 7
    assert Tab(cast.student, "/").follow("Open exam").follow("Continue").path == f"/runs/{run.pk}/"
    work(run, 3, 1)
    progress = progress_of(cast.student, exam)
    assert (str(progress.grade), len(progress.runs)) == ("100, passed", 1)
    assert "reopened for 7 min" in Tab(cast.owner, f"/classes/{cast.course.pk}/audit/").text


@pytest.mark.parametrize("is_paused", [False, True])
def test_an_exam_is_ended_now_for_one_student_and_then_for_all(cast, is_paused):
    exam = cast.assign(mode="exam", attempts=2)
    for student in (cast.student, cast.classmate):
        work(start_assigned(student=student, assignment=exam), 2, ending=None)
    wall = way_in(cast.owner, exam)
    if is_paused:
        wall.press("Pause the exam")
    adjust_page(cast, exam).press("End their exam now")
    assert dict(exam.runs.values_list("user", "score")) == {
        cast.student.pk: 30,
        cast.classmate.pk: None,
    }
    wall.press("End the exam now")
    assert set(exam.runs.values_list("score", flat=True)) == {30}
    assert "This has closed" in way_in(cast.student, exam).text
    wall.press("Let students start again")
    assert "Start the exam" in way_in(cast.student, exam).text


def test_an_instructor_previews_a_draft_that_no_student_can_see(cast):
    exam = cast.assign(mode="exam", is_draft=True, opens_at=after(days=7), title="Secret")
    assert "Secret" not in Tab(cast.student, "/").text
    assert way_in(cast.student, exam).response.status_code == 404
    assert "Secret" not in Tab(cast.owner, f"/classes/{cast.course.pk}/gradebook/").text

    tab = way_in(cast.owner, exam).press("Try it as a student").press("Start the exam")
    assert tab.path.startswith("/runs/")
    tab.press("Leave student view").follow("Secret").press("Publish")
    assert "Secret" in Tab(cast.student, "/").text
    with pytest.raises(NotNowError, match="not opened yet"):
        start_assigned(student=cast.student, assignment=exam)


def test_a_message_to_everyone_reaches_a_later_starter_once(cast):
    exam = cast.assign(mode="exam", attempts=2)
    way_in(cast.owner, exam).press("Send", message="Lever 4 is spare")
    assert "Lever 4 is spare" in way_in(cast.student, exam).text
    first = sit(cast.student, exam, 2)
    second = start_assigned(student=cast.student, assignment=exam)
    assert ["Lever 4 is spare" in str(each.action) for each in first.interventions.all()] == [True]
    assert not second.interventions.exists()


def test_an_extra_attempt_shows_at_home_while_results_are_hidden(cast):
    exam = cast.assign(mode="exam", hides_results=True)
    sit(cast.student, exam, 2, 3, 1)
    assert "attempt left" not in Tab(cast.student, "/").text
    adjust_page(cast, exam).press("Save", extra_attempts=1)
    home = Tab(cast.student, "/")
    assert "1 attempt left" in home.text
    assert progress_of(cast.student, exam, as_student=True).is_to_do
    assert not home.texts(".score")


def test_releasing_results_asks_first_from_the_wall_and_from_the_terms(cast):
    exam = cast.assign(mode="exam", hides_results=True)
    run = sit(cast.student, exam, 2, 3, 1)
    debrief = Tab(cast.student, f"/runs/{run.pk}/debrief/")
    by_terms = way_in(cast.owner, exam).follow("Settings").press("Save", hides_results=False)
    for tab in (by_terms, way_in(cast.owner, exam).follow("Release results")):
        assert "1 student will see these at once" in tab.text
        assert "1 student has not finished this exam yet" in tab.text
        assert not debrief.reload().texts("[data-score]")
    by_terms.press("Yes: release them")
    assert debrief.reload().texts("[data-score]") == ["100"]
