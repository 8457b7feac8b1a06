"""Starting and finishing runs, also when something else comes between reading and writing."""

from datetime import timedelta

import pytest
from django.db import OperationalError
from django.utils import timezone

from railtrainer.assignments.models import Assignment
from railtrainer.exercises.catalogue import catalogue
from railtrainer.grades.progress import progress_of
from railtrainer.runs import attempts, finishing, notifications
from railtrainer.runs.attempts import start_assigned, start_practice
from railtrainer.runs.finishing import finish
from railtrainer.runs.journal import revise
from railtrainer.runs.models import Ending, Run
from railtrainer.teaching import changes
from railtrainer.web.errors import NotNowError
from tests.world import STRAIGHT_ROUTE, published, sit, work


@pytest.fixture
def just_after(monkeypatch):
    """Have something happen once, as soon as a function that a module calls has returned."""

    def arrange(module, name, happen):
        usual = getattr(module, name)

        def interrupted(*arguments):
            monkeypatch.setattr(module, name, usual)
            result = usual(*arguments)
            happen()
            return result

        monkeypatch.setattr(module, name, interrupted)

    return arrange


@pytest.fixture
def announced(monkeypatch):
    topics = []
    monkeypatch.setattr(notifications, "announce", topics.extend)
    return topics


@pytest.fixture
def second(cast):
    """A second exercise for an assignment."""
    document = catalogue().exercises[STRAIGHT_ROUTE].document | {"title": "Second"}
    return [(published(cast.owner, document).pk, 1)]


def start(cast, assignment, task=None):
    return start_assigned(student=cast.student, assignment=assignment, task=task)


def practise(user):
    return start_practice(user=user, entry=catalogue().exercises[STRAIGHT_ROUTE])


def from_now(**span):
    return timezone.now() + timedelta(**span)


def failing(error):
    def rebuild(run):
        raise error

    return rebuild


@pytest.mark.parametrize("mode", ["practice", "exam"])
def test_a_click_that_another_overtakes_leads_to_the_same_run(cast, just_after, mode):
    assignment = cast.assign(mode=mode, attempts=5)
    just_after(attempts, "attempt_record", lambda: start(cast, assignment))
    led_to = start(cast, assignment)
    assert list(Run.objects.all()) == [led_to]


def test_runs_of_classmates_and_of_other_assignments_do_not_hold_up_a_start(cast):
    exam = cast.assign(mode="exam")
    sit(cast.classmate, exam)
    sit(cast.student, cast.assign())
    assert start(cast, exam).attempt == 1


def test_a_pause_during_a_start_stops_it(cast, just_after):
    exam, _ = cast.assign(mode="exam"), cast.assign()
    instructors = Assignment.objects.get(pk=exam.pk)
    just_after(
        attempts, "attempt_record", lambda: changes.pause(assignment=instructors, by=cast.owner)
    )
    with pytest.raises(NotNowError, match="paused"):
        start(cast, exam)
    assert not Run.objects.exists()


def test_a_start_is_not_refused_for_a_pause_that_has_just_ended(cast):
    exam = cast.assign(mode="exam", paused_at=timezone.now())
    changes.resume(assignment=Assignment.objects.get(), by=cast.owner)
    assert start(cast, exam) == Run.objects.get()


def test_an_open_run_can_be_opened_again_while_its_exam_is_paused(cast):
    exam = cast.assign(mode="exam")
    run = start(cast, exam)
    changes.pause(assignment=exam, by=cast.owner)
    assert start(cast, exam) == run


def test_practice_starts_only_the_exercise_that_was_chosen(cast, second):
    assignment = cast.assign(more=second)
    for task in reversed(assignment.tasks.all()):
        run = start(cast, assignment, task)
        assert (run.task, run.title, run.attempt) == (task, task.title, 1)
    assert Run.objects.count() == 2


def test_an_exam_leads_to_the_open_exercise_that_was_chosen(cast, second):
    exam = cast.assign(mode="exam", more=second)
    start(cast, exam)
    assert [start(cast, exam, task).task for task in exam.tasks.all()] == list(exam.tasks.all())


def test_an_exam_starts_no_new_attempt_while_one_of_its_exercises_is_open(cast, second):
    exam = cast.assign(mode="exam", more=second, attempts=2)
    done = sit(cast.student, exam)
    assert start(cast, exam, done.task) == Run.objects.get(finished_at=None)


def test_only_the_broken_exercise_of_an_exam_is_done_again_and_in_the_same_attempt(cast, second):
    exam = cast.assign(mode="exam", more=second)
    sit(cast.student, exam)
    broken = work(start(cast, exam), ending=Ending.BROKEN)
    again = start(cast, exam)
    assert (again.task, again.attempt, Run.objects.count()) == (broken.task, 1, 3)


def test_a_broken_practice_run_does_not_take_the_place_of_the_chosen_exercise(cast, second):
    assignment = cast.assign(more=second)
    work(start(cast, assignment), ending=Ending.BROKEN)
    chosen = assignment.tasks.last()
    assert start(cast, assignment, chosen).task == chosen


def test_a_run_of_a_single_exercise_has_its_assignments_title(cast):
    assert start(cast, cast.assign(title="Week 1")).title == "Week 1"


@pytest.mark.parametrize(("pass_mark", "passed"), [(85, True), (86, False)])
def test_a_run_and_its_grade_pass_at_exactly_the_assignments_pass_mark(cast, pass_mark, passed):
    assignment = cast.assign(pass_mark=pass_mark)
    run = sit(cast.student, assignment, 1, 2, 3, 1)
    grade = progress_of(cast.student, assignment).grade
    assert (run.score, run.passed, grade.passed) == (85, passed, passed)


def test_a_run_with_a_critical_error_gives_a_grade_that_fails(cast):
    document = catalogue().exercises[STRAIGHT_ROUTE].document
    error = {"id": "error", "text": "Tried a locked lever", "on": {"event": "refused"}}
    strict = published(
        cast.owner, document | {"rubric": document["rubric"] | {"critical": [error]}}
    )
    assignment = cast.assign(strict.pk)
    sit(cast.student, assignment, 1, 2, 3, 1)
    assert str(progress_of(cast.student, assignment).grade) == "85, not passed"


def test_assigned_practice_cannot_start_while_an_exam_closes_it(cast):
    cast.assign(mode="exam", closes_practice=True)
    with pytest.raises(NotNowError, match="is closed while"):
        start(cast, cast.assign())


@pytest.mark.parametrize("is_open_book", [True, False])
def test_starting_an_exam_cuts_off_the_students_other_panels(cast, second, announced, is_open_book):
    own, classmates = practise(cast.student), practise(cast.classmate)
    other = start(cast, cast.assign(second[0][0]))
    exam = start(cast, cast.assign(mode="exam", is_open_book=is_open_book))
    epochs = [Run.objects.get(pk=run.pk).epoch for run in (own, classmates, other, exam)]
    assert epochs == [not is_open_book, 0, not is_open_book, 0]
    assert (notifications.user_topic(cast.student.pk) in announced) != is_open_book


def test_the_hourly_limit_on_runs_stops_practice_but_not_an_exam(cast, monkeypatch):
    monkeypatch.setattr(attempts, "MOST_RUNS_AN_HOUR", 1)
    assignment = cast.assign()
    sit(cast.student, assignment)
    with pytest.raises(NotNowError, match="runs in an hour"):
        start(cast, assignment)
    assert start(cast, cast.assign(mode="exam")).is_exam


def test_runs_from_over_an_hour_ago_do_not_count_towards_the_hourly_limit(cast, monkeypatch):
    monkeypatch.setattr(attempts, "MOST_RUNS_AN_HOUR", 1)
    assignment = cast.assign()
    sit(cast.student, assignment, 2)
    Run.objects.update(started_at=from_now(minutes=-61))
    assert start(cast, assignment).attempt == 2


@pytest.mark.parametrize("mode", ["practice", "exam"])
def test_a_run_with_time_left_is_not_stopped_at_a_deadline(cast, mode):
    run = work(start(cast, cast.assign(mode=mode)), 2, ending=Ending.DEADLINE)
    assert run.finished_at is None


def test_a_run_whose_time_is_up_is_marked_on_what_was_done(cast):
    run = start(cast, cast.assign(mode="exam"))
    Run.objects.update(deadline=from_now(seconds=-1))
    work(run, 2, 3, 1, ending=Ending.DEADLINE)
    assert (run.ending, run.score) == (Ending.DEADLINE, 100)


def test_time_that_is_given_while_a_run_is_being_marked_keeps_it_open(cast, just_after):
    run = start(cast, cast.assign(mode="exam"))
    Run.objects.update(deadline=from_now(seconds=-1))
    just_after(
        finishing, "rebuild", lambda: revise(Run.objects.all(), deadline=from_now(minutes=5))
    )
    assert work(run, 2, ending=Ending.DEADLINE).finished_at is None


def test_work_that_is_written_while_a_run_is_being_marked_counts(cast, just_after):
    run = start(cast, cast.assign())
    just_after(finishing, "rebuild", lambda: work(Run.objects.get(), 2, 3, 1, ending=None))
    finish(run=run, ending=Ending.HANDED_IN)
    assert Run.objects.get().score == 100


def test_a_finished_run_is_not_finished_again(cast):
    run = sit(cast.student, cast.assign(), 2, 3, 1)
    finish(run=run, ending=Ending.BROKEN)
    assert Run.objects.values_list("ending", "is_void").get() == (Ending.HANDED_IN, False)


@pytest.mark.parametrize(("ending", "is_void"), [(Ending.RESTARTED, False), (Ending.BROKEN, True)])
def test_a_run_that_is_given_up_or_broken_gets_no_marks(cast, ending, is_void):
    run = work(start(cast, cast.assign()), 2, 3, 1, ending=ending)
    assert (run.ending, run.score, run.is_void) == (ending, None, is_void)


def test_a_run_that_cannot_be_replayed_is_closed_as_void_and_logged(cast, monkeypatch):
    logged = []
    monkeypatch.setattr(finishing, "rebuild", failing(ZeroDivisionError()))
    monkeypatch.setattr(finishing.logger, "exception", lambda text, *a: logged.append(text % a))
    run = sit(cast.student, cast.assign())
    assert (run.ending, run.is_void) == (Ending.BROKEN, True)
    assert logged == [f"Run {run.pk} could not be replayed"]


def test_a_database_error_does_not_make_a_run_void(cast, monkeypatch):
    monkeypatch.setattr(finishing, "rebuild", failing(OperationalError()))
    with pytest.raises(OperationalError):
        sit(cast.student, cast.assign())
    assert Run.objects.get().finished_at is None


def test_a_runs_sockets_are_told_that_it_has_finished(cast, announced):
    run = sit(cast.student, cast.assign())
    assert announced == [notifications.run_topic(run.pk)]
