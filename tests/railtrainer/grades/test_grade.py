"""The grade and the state that a student's runs add up to. Nothing here needs a database."""

from datetime import UTC, datetime, timedelta

import pytest
from django.utils import timezone

from railtrainer.assignments.models import Adjustment, Assignment, Task
from railtrainer.assignments.terms import Terms
from railtrainer.courses.models import Course
from railtrainer.grades.progress import AssignmentProgress, Grade
from railtrainer.runs.models import Run

NOW = datetime(2030, 1, 1, 12, tzinfo=UTC)
EARLIER, LATER = NOW - timedelta(hours=1), NOW + timedelta(hours=1)
SECOND = timedelta(seconds=1)


def marked(score, task=1, **more):
    return Run(score=score, task_id=task, **{"is_sound": True, "finished_at": NOW} | more)


def unsafe(score, task=1, **more):
    return marked(score, task, is_sound=False, **more)


def broken(task=1, **more):
    return unsafe(None, task, is_void=True, **more)


def excused(task=1):
    return marked(40, task, is_void=True)


def begun(task=1, **more):
    return Run(task_id=task, **more)


def progress(*runs, weights=(1,), override=None, as_student=False, archived=False, **terms):
    assignment = Assignment(course=Course(is_archived=archived), **{"mode": "practice"} | terms)
    tasks = [Task(pk=number, weight=weight) for number, weight in enumerate(weights, 1)]
    own = None if override is None else Adjustment(score=override)
    return AssignmentProgress(Terms(assignment, own), tasks, runs, NOW, as_student)


@pytest.mark.parametrize(
    ("score", "said"),
    [(80, "80, passed"), (79.96, "80, passed"), (79.94, "79.9, not passed")],
)
def test_a_score_that_is_shown_as_the_pass_mark_passes(score, said):
    assert str(progress(marked(score)).grade) == said


@pytest.mark.parametrize("mode", ["practice", "exam"])
@pytest.mark.parametrize("counting", ["best", "last", "mean"])
def test_a_critical_error_fails_a_grade_of_100(mode, counting):
    failed = progress(unsafe(100), mode=mode, counting=counting)
    assert (str(failed.grade), failed.label) == ("100, not passed", "Not passed")


@pytest.mark.parametrize("mode", ["practice", "exam"])
def test_a_critical_error_in_one_exercise_fails_the_whole_grade(mode):
    grade = progress(marked(100), unsafe(100, 2), weights=(9, 1), mode=mode).grade
    assert str(grade) == "100, not passed"


@pytest.mark.parametrize("mode", ["practice", "exam"])
def test_a_low_score_in_one_safe_exercise_can_be_made_up_in_another(mode):
    grade = progress(marked(100), marked(40, 2), weights=(3, 1), mode=mode).grade
    assert grade == Grade(85, 80, is_sound=True, is_late=False)


def test_a_practice_exercise_that_was_not_done_counts_as_0_and_stops_a_pass():
    assert str(progress(marked(100), weights=(9, 1)).grade) == "90, not passed"


def test_the_best_attempt_is_a_safe_one_whatever_an_unsafe_one_scored():
    assert str(progress(marked(85), unsafe(100)).grade) == "85, passed"


def test_an_exam_does_not_mix_the_exercises_of_different_attempts():
    first = [marked(100), marked(20, 2)]
    second = [marked(40, attempt=2), marked(100, 2, attempt=2)]
    assert progress(*first, *second, weights=(1, 1), mode="exam").grade.score == 70


def test_practice_takes_the_best_of_each_exercise():
    runs = [marked(100), marked(20, 2), marked(40, attempt=2), marked(100, 2, attempt=2)]
    assert progress(*runs, weights=(1, 1)).grade.score == 100


def test_a_score_of_0_is_a_grade():
    assert str(progress(marked(0)).grade) == "0, not passed"


def test_a_void_run_is_left_out_of_the_mean():
    assert progress(marked(90), excused(), broken(), counting="mean").grade.score == 90


@pytest.mark.parametrize(("score", "said"), [(80, "80, passed"), (0, "0, not passed")])
def test_an_override_replaces_the_grade_of_the_runs(score, said):
    overridden = progress(unsafe(100), override=score)
    assert (str(overridden.grade), overridden.grade.is_override) == (said, True)


@pytest.mark.parametrize(
    ("times", "score", "is_late"),
    [
        ({"finished_at": NOW}, 90, False),
        ({"finished_at": NOW + SECOND}, 45, True),
        ({"finished_at": NOW + SECOND, "deadline": LATER}, 45, True),
        # The server may take a moment to close a run whose time is up.
        ({"finished_at": NOW + SECOND, "deadline": NOW}, 90, False),
    ],
)
def test_work_is_late_only_if_it_went_on_after_the_due_time(times, score, is_late):
    grade = progress(marked(90, **times), due_at=NOW, late_credit=50).grade
    assert (grade.score, grade.is_late) == (score, is_late)


@pytest.mark.parametrize(("finished_at", "is_late"), [(NOW, False), (LATER, True)])
@pytest.mark.parametrize(("task", "terms"), [(1, {"counting": "mean"}), (2, {"weights": (1, 1)})])
def test_a_grade_from_several_runs_is_late_if_one_of_them_is(task, terms, finished_at, is_late):
    runs = marked(100), marked(90, task, finished_at=finished_at)
    assert progress(*runs, due_at=NOW, **terms).grade.is_late is is_late


@pytest.mark.parametrize(
    ("hides", "as_student", "is_shown"),
    [(True, True, False), (True, False, True), (False, True, True)],
)
def test_a_hidden_grade_is_kept_from_the_student_alone(hides, as_student, is_shown):
    grade = progress(marked(90), hides_results=hides, as_student=as_student).grade
    assert (grade is not None) == is_shown


def test_a_grade_leads_to_the_latest_counted_run_that_gave_it():
    runs = marked(90), marked(90), marked(50), marked(90, is_void=True)
    assert progress(*runs).shown_run is runs[1]


@pytest.mark.parametrize(
    "unlinked",
    [
        progress(),
        progress(marked(90), marked(50), counting="mean"),
        progress(marked(90), marked(90, 2), weights=(1, 1)),
        progress(marked(90), override=90),
        progress(marked(90), hides_results=True, as_student=True),
    ],
)
def test_a_grade_that_is_hidden_or_is_not_one_runs_leads_to_no_run(unlinked):
    assert unlinked.shown_run is None


@pytest.mark.parametrize(
    ("label", "found"),
    [
        ("Not open yet", progress(opens_at=LATER)),
        ("Not started", progress(opens_at=EARLIER, closes_at=LATER)),
        ("Not started", progress(hides_results=True, as_student=True)),
        ("Missed", progress(closes_at=EARLIER)),
        ("Started", progress(begun())),
        ("Started", progress(marked(100), weights=(1, 1))),
        ("Not passed", progress(marked(100), weights=(1, 1), closes_at=EARLIER)),
        ("Passed", progress(marked(100), begun())),
        ("Passed", progress(override=90)),
        ("Handed in", progress(marked(10), hides_results=True, as_student=True)),
        ("Handed in", progress(excused(), hides_results=True, as_student=True)),
        ("Not counted", progress(excused())),
        ("Not counted", progress(broken())),
    ],
)
def test_the_label_says_how_far_the_student_has_got(label, found):
    assert found.label == label


def test_a_connected_student_is_working_whatever_their_grade():
    assert progress(marked(100), begun(seen_at=timezone.now())).label == "Working now"


def test_a_void_practice_run_uses_no_attempt():
    practice = progress(marked(50), broken(), excused(), marked(50, 2), weights=(1, 1))
    assert practice.attempts_used(practice.tasks[0]) == 1


def test_only_the_exercises_whose_latest_runs_were_void_are_to_redo():
    exam = progress(broken(), marked(90), broken(2), excused(3), weights=[1] * 4, mode="exam")
    assert [task.pk for task in exam.to_redo()] == [2, 3]


def test_a_run_that_is_not_counted_is_offered_again_while_results_are_hidden():
    exam = progress(broken(), excused(2), weights=(1, 1), mode="exam", hides_results=True)
    assert [task.pk for task in exam.to_redo()] == [1, 2]


@pytest.mark.parametrize(("due_at", "is_overdue"), [(None, False), (LATER, False), (NOW, True)])
def test_an_assignment_is_overdue_from_its_due_time(due_at, is_overdue):
    assert progress(due_at=due_at).is_overdue == is_overdue


@pytest.mark.parametrize(
    "unfinished",
    [
        progress(closes_at=LATER),
        progress(marked(50), attempts=2),
        progress(begun(), attempts=1),
        progress(broken(), mode="exam", attempts=1),
        progress(marked(100), begun(attempt=2), mode="exam", attempts=2),
    ],
)
def test_work_that_can_still_be_done_is_to_do(unfinished):
    assert unfinished.is_to_do


@pytest.mark.parametrize(
    "over",
    [
        progress(archived=True),
        progress(closes_at=EARLIER),
        progress(marked(50), attempts=1),
        progress(marked(100), begun()),
        progress(marked(100), mode="exam", attempts=2),
        progress(marked(50), mode="exam", attempts=2, hides_results=True, as_student=True),
    ],
)
def test_work_that_is_passed_handed_in_or_shut_is_not_to_do(over):
    assert not over.is_to_do
