import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from simulators.kernel.errors import InputError
from simulators.lever_frame.actions import DropCatch, LiftCatch, Pull, Replace
from simulators.lever_frame.core import SignalBox
from simulators.lever_frame.frames import FRAMES
from simulators.lever_frame.interlocking.locking import Locking
from simulators.lever_frame.interlocking.table import Lever, LockingTable, Rule
from simulators.lever_frame.interlocking.way_out import way_out
from simulators.lever_frame.scenario import Scenario
from tests.simulators.lever_frame.brute_force import LEVERS, distances, is_legal, may_move, tables

moves = st.lists(
    st.tuples(
        st.sampled_from([Pull, Pull, Replace, LiftCatch, DropCatch]), st.sampled_from(LEVERS)
    ),
    min_size=15,
    max_size=50,
)


def reversed_levers(box):
    return {n for n in LEVERS if box.panel()[f"lever_{n}"] == "reversed"}


def box_with(*pulled, frame="shunt-neck"):
    return SignalBox(Scenario(frame, reversed=pulled), 0)


@settings(max_examples=200)
@given(tables, moves)
def test_no_sequence_of_moves_breaks_a_locking_rule(table, sequence):
    box = box_with(frame=table)
    for kind, lever in sequence:
        before, hands_free = reversed_levers(box), not box.levers.lifted
        refusal = box.apply(kind(lever))
        after = reversed_levers(box)
        assert is_legal(table, after)
        if after != before:
            assert refusal is None
            assert may_move(table, before, lever)
        if refusal:
            assert refusal.reason
        if refusal and refusal.rule == "locked" and hands_free:
            assert not may_move(table, before, lever)


@pytest.mark.parametrize(("name", "states"), [("shunt-neck", 10), ("shunt-neck-model", 17)])
def test_the_built_in_frames_have_their_number_of_states(name, states):
    assert len(distances(FRAMES[name].table)) == states


@given(tables, st.data())
def test_the_way_out_frees_the_lever_and_none_is_shorter(table, data):
    out = data.draw(st.sampled_from(sorted(distances(table), key=sorted)))
    lever = data.draw(st.sampled_from(LEVERS))
    found = way_out(Locking(table), sum(1 << n for n in out), lever)
    lengths = [n for at, n in distances(table, out, lever).items() if may_move(table, at, lever)]
    if not lengths:
        assert found.moves is None
        return
    assert len(found.moves) == min(lengths)
    for each in found.moves:
        assert may_move(table, out, each)
        out ^= {each}
    assert may_move(table, out, lever)


def test_a_long_frame_still_finds_a_way_out():
    chain = tuple(Rule(n, reversed=(n + 1,)) for n in range(1, 40))
    table = LockingTable(tuple(Lever(n) for n in range(1, 251)), chain)
    assert way_out(Locking(table), 0, 1).moves == tuple(range(40, 1, -1))


@pytest.mark.parametrize(
    ("pulled", "action", "why", "held_by"),
    [
        ((2,), Pull(1), "Lever 1 is released by 2 and 3; 3 is still normal.", [3]),
        ((2,), Pull(5), "Lever 2 is reversed, and locks 5 normal.", [2]),
        ((5,), Pull(2), "Lever 2 locks 5 normal; 5 is reversed.", [5]),
        ((5, 6), Replace(5), "so it back-locks 5 while it is reversed.", [6]),
    ],
)
def test_a_refusal_names_the_rule_and_what_holds_it(pulled, action, why, held_by):
    box = box_with(*pulled)
    refusal = box.apply(action)
    assert why in refusal.why
    assert box.advice(action, refusal)["held_by"] == held_by


def test_advice_gives_the_moves_in_order():
    box = box_with(5, 6)
    advice = box.advice(Pull(2), box.apply(Pull(2)))
    assert advice["text"] == "The shortest way to free it: put back 6, then put back 5."


def test_a_lifted_catch_locks_at_once():
    box = box_with()
    box.apply(LiftCatch(2))
    assert "catch handle of 2 is lifted" in box.apply(Pull(5)).why
    box.apply(DropCatch(2))
    assert box.apply(Pull(5)) is None


def test_a_lever_releases_nothing_until_its_stroke_ends():
    box = box_with()
    box.apply(LiftCatch(5))
    assert box.apply(Pull(6)).rule == "locked"
    box.apply(Pull(5))
    box.apply(LiftCatch(5))
    assert box.apply(Pull(6)).rule == "locked"
    assert box.apply(Pull(2)).rule == "locked"
    box.apply(DropCatch(5))
    assert box.apply(Pull(6)) is None


def test_a_scenario_cannot_start_with_the_locking_broken():
    with pytest.raises(InputError, match=r"Lever 1 cannot start reversed\. Lever 1 is released"):
        box_with(1)
