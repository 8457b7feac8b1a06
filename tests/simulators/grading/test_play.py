"""How a run goes on and ends, and the hints on the way."""

import pytest

from simulators.grading.exercise import read_exercise
from simulators.grading.play import Play
from simulators.grading.remarking import Journal, remark
from simulators.kernel.errors import InputError
from tests.simulators.grading.exercises import answer, document, journal, played, question, step
from tests.simulators.grading.test_dangers import BRAKE, BYPASS, HEALTHY, UNREPORTED, bypassing, cab

PULL_2 = document(steps=[step("a", 2)])
CUE = {"id": "cue", "text": "cue", "on": {"event": "refused"}}


def test_a_run_ends_as_completed_at_the_step_that_its_rubric_names():
    play = played(document(steps=[step("a", 2)], ends_after="a"), (5, 2))
    assert (play.ending, play.now_ms) == ("completed", 5000)


def test_a_run_goes_on_until_its_time_limit():
    assert [played(PULL_2, until_s=at_s).ending for at_s in (99, 100)] == [None, "time_limit"]


def test_a_run_that_has_ended_takes_no_action():
    play = played(PULL_2, until_s=100)
    with pytest.raises(InputError, match="run is over"):
        play.apply(play.read_action({"do": "pull", "lever": 2}))


@pytest.mark.parametrize(("timed", "score"), [(True, 0), (False, 100)])
def test_an_exams_journal_is_marked_without_the_exercises_own_time_limit(timed, score):
    (marks,) = remark([Journal(PULL_2, 0, timed, journal([(150, 2)]), 200_000)])
    assert (marks.summary.score, marks.summary.marks) == (score, [])


def test_a_journal_of_free_play_cannot_be_marked():
    with pytest.raises(InputError, match="no rubric"):
        remark([Journal(PULL_2 | {"rubric": None}, 0, True, [], 0)])


def test_a_replay_goes_on_after_an_action_that_no_longer_applies():
    assert played(PULL_2, (1, {"do": "gone"}), (2, 2)).result().passed


def test_what_happens_as_the_run_begins_is_marked_at_once():
    announced = document(steps=[step("a", 0, on={"event": "train_announced"})])
    train = {"name": "T", "start": "A", "at_s": 5, "trips": [{"to": "B"}]}
    result = played(announced | {"scenario": {"trains": [train]}}, until_s=0).result()
    assert (result.score, result.ended_ms) == (100, 0)


def test_each_line_of_a_script_is_done_at_its_time_though_an_earlier_one_could_not_be():
    lines = journal([(1, 9), (2, 2), (3, 3)])
    script = [{"at_s": at_ms / 1000, "action": action} for at_ms, action in lines]
    events = played(PULL_2 | {"script": script}).events
    moved = [(each.at_ms, each.facts["lever"]) for each in events if each.kind == "lever_moved"]
    assert moved == [(2000, 2), (3000, 3)]


def test_the_steps_behind_a_missed_one_can_be_marked_without_follow_through():
    play = played(document(steps=[step("a", 2), step("b", 3, after=["a"])]), (1, 3))
    assert (play.marked().score, play.marked(following_through=False).score) == (50, 0)


def test_the_job_is_not_complete_while_a_step_has_points_to_earn():
    assert [played(PULL_2, *moves).is_complete() for moves in ([], [(1, 2)])] == [False, True]


def test_the_job_is_not_complete_while_a_question_waits_for_its_cue():
    assert not played(document(steps=[CUE], questions=[question(after=["cue"])])).is_complete()


def test_a_danger_that_is_allowed_may_be_left_behind():
    assert bypassing(cab(allow_dangers=[HEALTHY, UNREPORTED]), reported=False).is_complete()


def test_a_stuck_model_allows_the_danger_of_the_last_action_that_it_took():
    stuck = [{"action": BRAKE}, {"action": BYPASS}, {"on": {"event": "section_ended"}}]
    assert bypassing(cab() | {"solution": stuck}).result().passed


def test_a_hint_is_for_the_first_step_that_can_be_done_now():
    steps = [CUE, step("b", 3, after=["a"]), step("a", 2, hint="Try the home.")]
    hints = [played(document(steps=steps), *moves).hint() for moves in ([], [(1, 2)])]
    assert hints == ["Try the home.", "Next: b."]


def test_a_cue_can_have_a_hint():
    assert played(document(steps=[CUE | {"hint": "Wait."}, step("a", 2)])).hint() == "Wait."


@pytest.mark.parametrize(
    ("moves", "until_s", "words"),
    [
        ([], 1, "more to come"),
        ([(1, 4)], 2, "Wait for the next question"),
        ([(1, 4)], 20, "waiting for your answer"),
        ([(1, 4), (15, answer("red"))], 20, "Hand in"),
    ],
)
def test_a_hint_says_to_hand_in_only_after_the_last_question(moves, until_s, words):
    exercise = document(steps=[CUE], questions=[question(after=["cue"], at_s=10)])
    assert words in played(exercise, *moves, until_s=until_s).hint()


def test_a_play_gives_back_a_refusal_and_nothing_else():
    play = Play(read_exercise(document(questions=[question()]), 0), 0)
    assert play.apply(play.read_action({"do": "pull", "lever": 4})).rule == "locked"
    assert play.apply(play.read_action(answer("red"))) is None
