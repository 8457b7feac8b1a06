import pytest

from railtrainer.exercises.catalogue import catalogue
from simulators.grading.exercise import read_exercise
from simulators.grading.play import Play
from simulators.kernel.errors import InputError, OutOfRangeError
from simulators.lever_frame.actions import PlaySequence, Prove, Pull, WriteLocking
from simulators.lever_frame.core import SignalBox
from simulators.lever_frame.frames import FRAMES
from simulators.lever_frame.interlocking.single_locks import single_locks
from simulators.lever_frame.proof.sets import TruthTables
from simulators.lever_frame.proof.space import StateSpace
from simulators.lever_frame.scenario import Scenario


def begin(name, seed=0):
    return Play(read_exercise(catalogue().exercises[f"lever-frame-{name}"].document, seed), seed)


def crossing(lie="B"):
    """The design exercise, with levers 1 to 3 and the points lying normal for that line."""
    document = catalogue().exercises["lever-frame-design-a-crossing"].document
    lies = [each for each in document["vary"]["lie"] if each["normal"] == lie]
    vary = {"home": [1], "points": [2], "goods": [3], "lie": lies}
    return Play(read_exercise(document | {"vary": vary}, 0), 0)


def kinds(core):
    return [event.kind for event in core.timeline.events]


@pytest.mark.parametrize(
    "cells",
    [
        [(1, "locks_both_ways", "2"), (1, "locks_normal", "(3 w 2N)")],
        [(1, "locks_both_ways", "2"), (3, "locks_normal", "1 when 2 normal")],
        [(1, "locks_both_ways", "2"), (1, "released_by", "(2 w 3R)")],
    ],
)
def test_any_table_that_proves_earns_full_marks(cells):
    play = crossing()
    for cell in cells:
        play.apply(WriteLocking(*cell))
    play.apply(Prove())
    assert (play.result().score, play.result().passed) == (100, True)


@pytest.mark.parametrize(("condition", "passed"), [("2N", False), ("2R", True)])
def test_points_that_lie_the_other_way_need_the_other_condition(condition, passed):
    play = crossing("C")
    play.apply(WriteLocking(1, "locks_both_ways", "2"))
    play.apply(WriteLocking(1, "locks_normal", f"(3 w {condition})"))
    play.apply(Prove())
    assert play.result().passed == passed


@pytest.mark.parametrize(
    ("scenario", "message"),
    [
        ({"numbers": (4, 5, 6), "design": "amend"}, 'need `design = "blank"`'),
        ({"numbers": (4, 5), "design": "blank"}, "needs 3 different numbers"),
        ({"numbers": (4, 4, 5), "design": "blank"}, "needs 3 different numbers"),
        ({"other_way": (1,), "design": "blank"}, "lever 1, which works no points"),
    ],
)
def test_levers_that_cannot_be_connected_that_way_are_named(scenario, message):
    with pytest.raises(InputError, match=message):
        SignalBox(Scenario("conditional-locking", **scenario), 0)


def test_an_unsafe_table_is_shown_its_accident():
    play = crossing()
    play.apply(WriteLocking(1, "locks_both_ways", "2"))
    play.apply(Prove())
    play.advance(20_000)
    panel = play.core.panel()
    assert (panel["proof"], panel["sequence"]) == ("unsafe", "pull 1, 3")
    assert (panel["signal_1"], panel["signal_3"]) == ("clear", "clear")
    assert (panel["train_1_wrecked"], panel["train_2_wrecked"]) == (True, True)
    assert panel["accident_at"] == "680 0"
    assert play.events[-1].text == panel["accident"] == "The two trains collide."
    assert not play.result().passed


def test_an_over_locked_table_is_shown_the_lever_that_it_holds():
    play = crossing()
    play.apply(WriteLocking(1, "locks_both_ways", "2"))
    play.apply(WriteLocking(1, "locks_normal", "3"))
    play.apply(Prove())
    play.advance(20_000)
    panel = play.core.panel()
    assert panel["proof"] == "over_locked"
    assert "signal 1 to C together with the route from signal 3 to E" in panel["finding"]
    assert panel["lit_routes"]
    assert play.events[-1].text.startswith("Lever 3 is locked normal.")
    assert (play.result().score, play.result().passed) == (50, False)


def test_the_table_is_marked_as_it_stands_at_the_end():
    play = begin("model-missing-lock")
    for action in (Pull(2), Pull(5), WriteLocking(5, "locks_normal", "2"), Prove()):
        play.apply(action)
    assert play.result().score == 100
    play.apply(WriteLocking(4, "locks_normal", ""))
    assert play.core.panel()["proof"] == "untried"
    assert not play.result().passed


def test_watching_the_proof_is_not_finding_the_fault():
    play = begin("model-missing-lock")
    play.apply(Prove())
    play.advance(20_000)
    assert "accident_shown" in kinds(play.core)
    play.apply(WriteLocking(2, "locks_normal", "5"))
    play.apply(Prove())
    assert (play.result().score, play.result().passed) == (55, False)


def test_the_seed_chooses_the_missing_lock_and_the_drawing_does_not_tell():
    plays = [begin("missing-lock", seed) for seed in range(150)]
    locks = [
        n
        for name in ("hollin-yard", "fenwick-junction")
        for n in single_locks(FRAMES[name].table.rules)
    ]
    assert len({str(play.exercise.scenario) for play in plays}) == len(locks)
    assert len({str(play.core.drawing()) for play in plays}) == 2
    assert "repeats" not in str(plays[0].core.drawing())


def test_an_unreadable_cell_is_kept_and_named():
    box = SignalBox(Scenario("junction", design="blank"), 0)
    assert box.apply(WriteLocking(2, "released_by", "5, 9")) is None
    assert box.panel()["cell_2_released_by"] == "5, 9"
    assert (
        box.apply(Prove()).text
        == "Lever 2, column “Released by”: there is no lever 9 in the table."
    )
    assert box.state()["the_table"] == "beyond proof"


def test_the_levers_obey_what_is_written_from_the_frame_normal():
    box = SignalBox(Scenario("junction", design="blank"), 0)
    box.apply(Pull(2))
    box.advance(100)
    box.apply(WriteLocking(2, "released_by", "5"))
    box.advance(10_000)
    assert (box.panel()["lever_2"], box.panel()["signal_2"]) == ("normal", "danger")
    assert box.apply(Pull(2)).rule == "locked"
    assert not {"alarm_raised", "accident_shown"} & set(kinds(box))


def test_a_search_stops_at_its_limit_of_rounds():
    table = FRAMES["shunt-neck"].table
    space = StateSpace(TruthTables(range(1, 7)), table, most_rounds=2)
    with pytest.raises(OutOfRangeError, match="over 2 strokes"):
        space.strokes(0, space.standing([1]))


def test_a_sequence_plays_on_a_frame_with_no_plan():
    box = SignalBox(Scenario(FRAMES["shunt-neck"].table, sequence=(5, 4, 4, 6)), 0)
    box.apply(Pull(2))
    box.apply(PlaySequence())
    box.advance(20_000)
    assert [n for n in range(1, 7) if box.panel()[f"lever_{n}"] == "reversed"] == [5, 6]


def test_design_is_refused_where_it_cannot_be_proved_quickly():
    with pytest.raises(InputError, match="12 levers at most"):
        SignalBox(Scenario("marlbrook", design="blank"), 0)
    with pytest.raises(OutOfRangeError, match="not under test"):
        SignalBox(Scenario(), 0).apply(Prove())
