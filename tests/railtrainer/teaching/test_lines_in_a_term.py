"""A seat's run in a term: grades, regrades, closing times and changes to the class."""

import json
from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from railtrainer import api
from railtrainer.grades import applying, regrading
from railtrainer.runs.deadlines import finish_overdue
from railtrainer.runs.journal import rebuild
from railtrainer.runs.models import Ending, Run, RunMode
from railtrainer.runs.saved_replays import runs_without_a_replay, save_replays
from railtrainer.runs.shared_endings import delete_lost_lines
from railtrainer.runs.shared_runs import open_line
from tests.lines import LINE_FOR_THREE, one_train_line, seated, work_by_the_book
from tests.sockets import session_of
from tests.tabs import Tab


@pytest.fixture
def worked(cast):
    """A line that three students have worked to the end. Nobody has handed in yet."""
    shared, runs = seated(cast, exercise_id=one_train_line(cast))
    work_by_the_book(shared, runs, seconds=480)
    return shared, runs


def hand_in(*runs):
    for run in runs:
        api.finish(run=run, ending=Ending.HANDED_IN)


def test_each_seat_has_a_grade_a_replay_and_every_page_of_an_ordinary_run(cast, worked):
    shared, runs = worked
    hand_in(*runs)
    assignment = shared.task.assignment
    assert [api.progress_of(run.user, assignment).grade.score for run in runs] == [100] * 3
    assert [row[1] for row in list(api.Gradebook(cast.course).table("blackboard"))[1:]] == [100] * 3
    save_replays([run.pk for run in runs])
    assert runs_without_a_replay() == []
    for words in ("Results", "Lines", "Live wall"):
        assert Tab(cast.owner, f"/assignments/{assignment.pk}/").follow(words).texts("h1")
    assert Tab(cast.student, f"/runs/{runs[0].pk}/debrief/").follow("Replay").texts("h1")


def test_a_regrade_marks_each_seat_again_on_its_own_work(cast, worked):
    shared, runs = worked
    hand_in(*runs)
    task, exercise = shared.task, cast.owner.own_exercises.get()
    rule = {"id": "rang", "text": "Rang", "on": {"event": "code_sent"}, "points": 10, "most": 10}
    rubric = exercise.published["rubric"] | {"deductions": [rule]}
    exercise.published = exercise.published | {"rubric": rubric}
    exercise.save()
    rubrics = {str(task.pk): task.exercise_id}
    regrade = regrading.propose(assignment=task.assignment, by=cast.owner, rubrics=rubrics)
    regrading.mark_again(regrade, [run.pk for run in runs])
    applying.apply(regrade=regrade, by=cast.owner, reason="Test")
    again = [Run.objects.get(pk=run.pk) for run in runs]
    assert [run.shared_as for run in again] == ["Birley", "Cawood", "Denby"]
    assert all(run.score == rebuild(run).result().score < 100 for run in again)


def test_the_closing_time_marks_every_seat_and_ends_the_line(worked):
    shared, _ = worked
    seats = Run.objects.filter(seat__shared=shared)
    seats.update(deadline=timezone.now() - timedelta(minutes=5))
    finish_overdue(Run.objects.all())
    assert {(run.ending, run.score) for run in seats} == {(Ending.DEADLINE, 100)}
    assert Run.objects.get(pk=shared.pk).finished_at


def test_erasing_one_student_leaves_their_neighbours_marks_whole(cast, worked):
    _, (birley, cawood, denby) = worked
    hand_in(birley)
    api.erase_person(user=cawood.user, by=cast.owner)
    hand_in(denby)
    assert [rebuild(run).result().score for run in (birley, denby)] == [100, 100]
    assert not Run.objects.filter(finished_at=None).exists()


def test_a_students_own_data_has_only_their_own_actions(cast, worked):
    hand_in(*worked[1])
    (run,) = json.loads(b"".join(session_of(cast.student).get(reverse("own_data"))))["runs"]
    assert {each["action"]["seat"] for each in run["actions"]} == {"Birley"}


@pytest.mark.parametrize("how", ["withdrawn", "given another exercise"])
def test_an_empty_line_goes_with_its_exercise(cast, how):
    assignment = cast.assign(LINE_FOR_THREE)
    open_line(task=assignment.tasks.get(), by=cast.owner)
    kept, _ = seated(cast, 1)
    if how == "withdrawn":
        api.withdraw(assignment=assignment)
    else:
        tasks = [(api.catalogue().exercises["block-token"], 1)]
        api.change_terms(assignment=assignment, by=cast.owner, tasks=tasks, terms={})
    delete_lost_lines()
    assert list(Run.objects.filter(mode=RunMode.SHARED)) == [kept.run]
