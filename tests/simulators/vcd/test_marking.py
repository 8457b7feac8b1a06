"""The model solutions, spoilt in the ways that students spoil them."""

import pytest

from railtrainer.exercises.catalogue import catalogue
from simulators.grading.exercise import read_exercise
from simulators.grading.play import Play
from simulators.grading.solution import solve

GRADED = [entry.id for entry in catalogue().graded() if entry.document["simulator"] == "vcd"]


def marked(exercise_id, spoil, seed=0):
    exercise = read_exercise(catalogue().exercises[exercise_id].document, seed)
    solved, moves = solve(exercise, seed)
    journal = spoil([(move.at_ms, move.action) for move in moves if move.action])
    play = Play(exercise, seed)
    play.replay(sorted(journal, key=lambda entry: entry[0]), solved.now_ms)
    result = play.result()
    return result, {(mark.kind, mark.id) for mark in result.marks if not mark.good}


def bypass_for_reset(journal):
    bypass = {"do": "bypass", "on": True}
    return [(at_ms, bypass if action["do"] == "reset" else action) for at_ms, action in journal]


def test_tapping_through_a_section_fails_it():
    taps = [(at_ms, {"do": "pedal"}) for at_ms in range(0, 300_000, 5000)]
    result, lost = marked("vcd-drive-a-section", lambda journal: journal + taps)
    assert (result.passed, lost) == (False, {("deduction", "tapping")})


def test_bypassing_instead_of_resetting_a_penalty_is_safety_critical():
    assert ("critical", "bypassed-healthy") in marked(
        "vcd-recover-from-a-penalty", bypass_for_reset
    )[1]


def test_resetting_without_the_drivers_own_brake_fails():
    result, lost = marked(
        "vcd-recover-from-a-penalty", lambda journal: [e for e in journal if e[1]["do"] != "brake"]
    )
    assert not result.passed
    assert ("step", "brake") in lost


def test_a_hasty_bypass_fails_whether_or_not_the_fault_would_have_cleared():
    outcomes = [marked("vcd-bypass-or-not", bypass_for_reset, seed) for seed in range(8)]
    assert not any(result.passed for result, _ in outcomes)
    kinds = {kind for _, lost in outcomes for kind, name in lost if name == "hasty"}
    assert kinds == {"critical", "deduction"}


@pytest.mark.parametrize("exercise_id", GRADED)
@pytest.mark.parametrize("at_ms", [1000, 30_000, 60_000])
def test_an_injected_fault_alone_is_never_safety_critical(exercise_id, at_ms):
    fault = (at_ms, {"do": "inject", "fault": "valve"})
    _, lost = marked(exercise_id, lambda journal: [*journal, fault])
    assert "critical" not in {kind for kind, _ in lost}
