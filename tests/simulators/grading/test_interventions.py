"""An instructor's faults and messages during a run, and what a fault forgives."""

import pytest

from simulators.grading.marking import EXCUSED, FORGIVEN
from simulators.kernel.errors import InputError
from tests.simulators.grading.exercises import document, marked, played, step

LAMP_OUT = {"do": "inject", "fault": "lamp_out", "lever": 2}
FAULT = {"do": "instructor_fault", "action": LAMP_OUT, "lasts_s": 10}
MESSAGE = {"do": "instructor_message", "text": "Look up."}
RUBRIC = {"steps": [step("a", 2, window={"to_s": 3})]}


def disturbed(until_s):
    return played(document(**RUBRIC), (5, FAULT), until_s=until_s)


def test_a_fault_sets_in_at_once_and_is_mended_when_its_time_is_up():
    is_healthy = [
        disturbed(at_s).core.state()["the_equipment"] == "healthy" for at_s in (5, 14, 15)
    ]
    assert is_healthy == [False, False, True]


def test_a_fault_is_named_in_the_debrief_alone():
    (event,) = (each for each in disturbed(5).events if each.kind == "instructor_fault")
    assert event.secret
    assert "10 s: Lever 2: lamp out" in event.text


def test_a_fault_adds_its_length_and_a_minute_to_the_time_limit():
    assert disturbed(999).result().ended_ms == (100 + 10 + 60) * 1000


def test_a_fault_that_the_equipment_does_not_offer_is_refused():
    play = played(document(**RUBRIC))
    with pytest.raises(InputError, match="cannot be caused"):
        play.apply(play.read_action(FAULT | {"action": LAMP_OUT | {"lever": 9}}))
    assert play.events == []


@pytest.mark.parametrize(("at_s", "passed"), [(5, True), (75, True), (75.001, False)])
def test_lateness_is_forgiven_from_the_fault_until_a_minute_after_it_is_mended(at_s, passed):
    assert marked(RUBRIC, (5, FAULT), (at_s, 2)).passed == passed


def test_a_forgiven_step_is_a_good_mark_that_says_why():
    (mark,) = marked(RUBRIC, (5, FAULT), (6, 2)).marks
    assert (mark.good, mark.reason) == (True, f"Too late: it was due by 0:03. {FORGIVEN}")


def test_a_safe_run_that_falls_short_after_a_fault_may_be_excused():
    result = marked(RUBRIC, (5, FAULT))
    assert (result.passed, result.excused) == (False, True)
    assert result.verdict == f"The score is below the pass mark of 80. {EXCUSED}"


@pytest.mark.parametrize("moves", [[], [(1, 2), (5, FAULT)]], ids=["no fault", "passed"])
def test_no_other_run_is_excused(moves):
    assert not marked(RUBRIC, *moves).excused


def test_a_message_is_in_the_students_log():
    (event,) = played(document(**RUBRIC), (5, MESSAGE)).events
    assert (event.kind, event.secret) == ("instructor_message", False)
    assert event.text.endswith("Look up.")


def test_an_empty_message_is_refused_by_name():
    with pytest.raises(InputError, match="`instructor_message`"):
        played(document(**RUBRIC)).read_action(MESSAGE | {"text": ""})


@pytest.mark.parametrize("action", [FAULT, MESSAGE, LAMP_OUT, {"do": "repair"}])
def test_a_student_cannot_take_an_instructors_action(action):
    play = played(document(**RUBRIC))
    assert play.read_action(action).name == action["do"]
    with pytest.raises(InputError, match="There is no action"):
        play.read_action(action, instructor=False)
