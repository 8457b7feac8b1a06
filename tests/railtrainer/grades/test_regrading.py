"""What a regrade changes, and what it leaves alone."""

import pytest

from railtrainer.grades import applying, regrading
from railtrainer.runs.attempts import start_assigned
from railtrainer.runs.journal import rebuild
from railtrainer.runs.models import ExerciseCopy, Run
from tests.marking import ModelRun, released_exercises
from tests.simulators.grading.exercises import answer, document, question
from tests.sockets import session_of
from tests.world import as_from_an_earlier_core, published, sit, work


def preview(cast, assignment):
    rubrics = {str(task.pk): task.exercise_id for task in assignment.tasks.all()}
    regrade = regrading.propose(assignment=assignment, by=cast.owner, rubrics=rubrics)
    regrading.mark_again(regrade, list(assignment.runs.values_list("pk", flat=True)))
    page = session_of(cast.owner).get(f"/assignments/{assignment.pk}/regrade/").text
    return regrade, page


def applied(cast, regrade, run):
    applying.apply(regrade=regrade, by=cast.owner, reason="Test")
    return Run.objects.get(pk=run.pk)


def republish(exercise, *questions):
    exercise.published = exercise.draft | {"rubric": {"questions": list(questions)}}
    exercise.save()


@pytest.fixture
def quiz(cast):
    exercise = published(cast.owner, document(questions=[question()]))
    return exercise, sit(cast.student, cast.assign(exercise.pk), answer("red"))


def test_rewording_a_choice_and_regrading_keeps_a_right_answer(cast, quiz):
    exercise, run = quiz
    republish(exercise, question(choices=["navy", "crimson"], answer="crimson", points=7))
    regrade, page = preview(cast, run.assignment)
    assert "0 grades would change" in page
    run = applied(cast, regrade, run)
    assert (run.score, run.result["possible"], rebuild(run).result().score) == (100, 7, 100)


def test_a_run_whose_answer_cannot_be_matched_is_listed_and_keeps_its_marks(cast, quiz):
    exercise, run = quiz
    republish(exercise, question(choices=["red", "navy"], answer="navy"))
    regrade, page = preview(cast, run.assignment)
    assert "an answer cannot be matched (1)" in page
    assert applied(cast, regrade, run).result == run.result


def test_a_run_that_todays_core_does_not_give_is_listed_and_keeps_its_marks(cast):
    assignment = cast.assign()
    older = sit(cast.student, assignment, 1, 2, 3, 1)
    sit(cast.classmate, assignment, 2, 3, 1)
    as_from_an_earlier_core(older, differs=True)
    Run.objects.filter(pk=older.pk).update(score=12)
    regrade, page = preview(cast, assignment)
    assert "the simulator has changed (1)" in page
    assert f"/runs/{older.pk}/debrief/" in page
    assert ("1 run marked again" in page, regrading.changes(regrade)) == (True, [])
    assert applied(cast, regrade, older).score == 12
    assert cast.course.audit.filter(what__contains="regraded 1 run").exists()


def test_unsafe_work_from_an_earlier_release_fails_only_once_it_is_regraded(cast):
    name = "lever-frame-shunt"
    run = start_assigned(student=cast.student, assignment=cast.assign(name))
    Run.objects.update(copy=ExerciseCopy.keep(released_exercises()[name]), seed=0)
    unsafe = ModelRun(name, released=True).add({"do": "pull", "lever": 5}, 55)
    actions = sorted(unsafe.add({"do": "replace", "lever": 5}, 59).actions, key=lambda a: a[0])
    times = [*(at_ms for at_ms, _ in actions), unsafe.model.result.ended_ms]
    run = work(run, *(action for _, action in actions), times=times)
    before = [event for event in run.transcript if event["kind"] != "danger"]
    Run.objects.update(passed=True, is_sound=True, transcript=before, core_revision=1)

    regrade, page = preview(cast, run.assignment)
    (change,) = regrading.changes(regrade)
    assert (str(change.before), str(change.after)) == ("100, passed", "100, not passed")
    assert "by their own rubric (1)" in page
    assert Run.objects.get().passed
    assert not applied(cast, regrade, run).passed
