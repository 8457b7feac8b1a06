"""What a student is told of the job, and before handing it in."""

import pytest

from railtrainer.runs.attempts import start_assigned
from tests.simulators.grading.test_the_point import with_a_train
from tests.sockets import session_of
from tests.world import published, work


def begin(cast, mode):
    exercise = with_a_train() | {"method": "First the home."}
    exercise["rubric"]["tests"] = "Signalling a train."
    assignment = cast.assign(published(cast.owner, exercise).pk, mode=mode)
    return start_assigned(student=cast.student, assignment=assignment)


def warnings(socket):
    socket.send(type="check")
    return socket.until("check")["warnings"]


def progress(socket):
    return [message["progress"] for message in socket.received if "progress" in message][-1]


def test_practice_invites_a_hand_in_only_when_nothing_is_left_to_earn(connect, cast):
    run = work(begin(cast, "practice"), 2, 3, ending=None)
    early = connect(run)
    assert progress(early) == {"done": 2, "of": 2, "complete": False}
    assert warnings(early)[0].startswith("You have not finished.")
    early.send(type="pace", speed=8, paused=False)
    early.watch(lambda: progress(early)["complete"])
    assert warnings(early) == []
    early.hand_in()
    run.refresh_from_db()
    assert (run.score, run.passed) == (100, True)


def test_an_exam_warns_only_of_what_the_panel_shows(connect, cast):
    (only,) = warnings(connect(work(begin(cast, "exam"), 2, ending=None)))
    assert "train" in only
    assert "marks" not in only


@pytest.mark.parametrize(("mode", "is_shown"), [("practice", True), ("exam", False)])
def test_the_method_and_the_point_are_shown_in_practice_alone(cast, mode, is_shown):
    page = session_of(cast.student).get(f"/runs/{begin(cast, mode).pk}/").text
    assert ("First the home." in page, "Signalling a train." in page) == (is_shown, is_shown)


def test_the_debrief_of_an_exam_says_what_it_tested(cast):
    run = work(begin(cast, "exam"), 2)
    assert "Signalling a train." in session_of(cast.student).get(f"/runs/{run.pk}/debrief/").text
