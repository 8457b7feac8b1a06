import pytest

from simulators.grading.exercise import read_exercise
from simulators.grading.trial import try_exercise
from simulators.grading.variants import escape_references, variant
from simulators.kernel.errors import InputError
from tests.simulators.grading.exercises import document, marked, reasons, step


def test_a_step_done_too_soon_can_be_done_again():
    rubric = {"steps": [step("a", 2), step("b", 3, after=["a"])]}
    assert reasons(marked(rubric, (1, 3), (2, 2))) == ["Out of order: it had to follow “a”."]
    assert marked(rubric, (1, 3), (2, 2), (3, -3)).score == 100


@pytest.mark.parametrize(
    ("at_s", "lost"),
    [
        (14, ["Too soon: it was not due until 0:15."]),
        (15, []),
        (30, []),
        (31, ["Too late: it was due by 0:30."]),
    ],
)
def test_a_window_counts_from_its_step(at_s, lost):
    rubric = {"steps": [step("a", 2), step("b", 3, window={"since": "a", "from_s": 5, "to_s": 20})]}
    assert reasons(marked(rubric, (10, 2), (at_s, 3))) == lost


def test_one_event_earns_one_step():
    assert marked({"steps": [step("a", 2), step("b", 2)]}, (1, 2)).score == 50


def test_deductions_have_a_free_allowance_and_a_cap():
    locked = {
        "id": "d",
        "text": "d",
        "on": {"event": "refused"},
        "points": 10,
        "free": 1,
        "most": 25,
    }
    result = marked({"steps": [step("a", 2, 100)], "deductions": [locked]}, (1, 2), *[(2, 1)] * 6)
    assert [mark.points for mark in result.marks] == [100, -10, -10, -5]


def test_a_critical_error_or_a_missed_goal_fails_a_full_score():
    error = {"id": "c", "text": "c", "on": {"event": "refused"}}
    goal = {"id": "g", "text": "g", "state": {"the_frame": "normal"}}
    for extra in ({"critical": [error]}, {"goals": [goal]}):
        result = marked({"steps": [step("a", 2)], **extra}, (1, 1), (2, 2))
        assert (result.score, result.passed, result.sound) == (100, False, False)


@pytest.mark.parametrize(("at_s", "value", "score"), [(6, 10.4, 100), (6, 11, 0), (4, 10, 0)])
def test_a_number_is_marked_within_its_tolerance_once_it_is_asked(at_s, value, score):
    question = {"id": "q", "text": "?", "answer": 10, "tolerance": 0.5, "explanation": "e"}
    rubric = {"questions": [question | {"points": 5, "at_s": 5}]}
    assert marked(rubric, (at_s, {"do": "answer", "question": "q", "value": value})).score == score


def test_nothing_counts_after_the_time_limit():
    result = marked({"steps": [step("a", 2)]}, (101, 2), until_s=200)
    assert (result.score, result.ended_ms) == (0, 100_000)


def test_an_instructors_fault_forgives_lateness_and_deductions_but_not_a_critical_error():
    inject = {"do": "inject", "fault": "lamp_out", "lever": 2}
    fault = (1, {"do": "instructor_fault", "action": inject, "lasts_s": 10})
    refused = {"id": "r", "text": "r", "on": {"event": "refused"}}
    rubric = {"steps": [step("a", 2, window={"to_s": 5})], "deductions": [refused | {"points": 20}]}
    assert marked(rubric, fault, (20, 1), (21, 2)).score == 100
    assert marked(rubric, fault, (21, 2), (80, 1)).score == 60
    unsafe = marked(rubric | {"deductions": [], "critical": [refused]}, fault, (20, 1))
    assert (unsafe.passed, unsafe.excused) == (False, False)


@pytest.mark.parametrize(
    ("steps", "cause"),
    [
        ([step("a", 2, after=["b"]), step("b", 3, after=["a"])], "wait for each other"),
        ([step("a", 2, after=["z"])], "`z`, which is not a step"),
        ([step("a", 2), step("a", 3)], "2 items with the id `a`"),
        ([step("a", 2, on={"event": "lever_moved", "leaver": 2})], "names `leaver`"),
        ([step("a", 2, 0)], "gives no points"),
        ([step("a", "${n}")], "`n` is not in `vary`"),
    ],
)
def test_a_rubric_that_could_not_work_is_refused(steps, cause):
    with pytest.raises(InputError, match=cause):
        read_exercise(document(steps=steps), 0)


def test_the_trial_catches_an_exercise_that_idling_or_guessing_passes():
    goal = {"id": "g", "text": "g", "state": {"lever_1": "normal"}, "points": 1}
    trial = try_exercise(document(goals=[goal]), 20)
    assert (trial.passes, trial.idle_passes, len(trial.findings)) == (False, 20, 2)


def test_a_seed_gives_the_same_variant_for_ever():
    varied = {
        "vary": {"n": {"min": 0, "max": 999}, "c": [{"x": "p"}, {"x": "q"}]},
        "t": "${n} ${c.x}",
    }
    assert [variant(varied, seed)["t"] for seed in range(3)] == ["125 q", "814 q", "666 q"]


def test_escaped_text_comes_through_and_runaway_references_are_refused():
    assert variant(escape_references({"t": "${n} ${$}"}), 0) == {"t": "${n} ${$}"}
    with pytest.raises(InputError, match="5 MB"):
        variant({"vary": {"v": ["x" * 100_000]}, "t": "${v}" * 1000}, 0)
