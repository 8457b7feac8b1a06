from itertools import combinations

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

from simulators.kernel.errors import InputError
from simulators.lever_frame.frames import FRAMES, frame_for
from simulators.lever_frame.interlocking.locking import Locking
from simulators.lever_frame.interlocking.notation import in_words
from simulators.lever_frame.interlocking.single_locks import single_locks, without
from simulators.lever_frame.interlocking.table import Lever, LockingTable, Rule
from simulators.lever_frame.proof.planner import strokes_to_reverse
from simulators.lever_frame.proof.requirements import hazard_met, wanted_routes
from simulators.lever_frame.proof.sets import TruthTables
from simulators.lever_frame.proof.space import StateSpace
from simulators.lever_frame.proof.survey import prove
from simulators.lever_frame.track.route import intended
from tests.simulators.lever_frame.brute_force import LEVERS, distances, may_move, rules, tables

SAFE = [name for name in FRAMES if name != "shunt-neck-model"]
# With 1 and 2 both reversed, each holds the other for ever.
TRAP = LockingTable(
    tuple(map(Lever, LEVERS)),
    (Rule(1, both_ways=(2,), when_reversed=(2,)), Rule(2, both_ways=(1,))),
)


def moves_of(table):
    return {(out, n) for out in distances(table) for n in LEVERS if may_move(table, out, n)}


def worked(table, strokes):
    """The state after these strokes, each of which must be free."""
    locking, state = Locking(table), 0
    for lever in strokes:
        assert locking.is_free(state, lever)
        state ^= 1 << lever
    return state


@settings(max_examples=100)
@given(tables)
@example(TRAP)
def test_the_prover_agrees_with_brute_force(table):
    proof, states = prove(table), distances(table)
    live = sorted(set().union(*states))
    assert proof.reachable_states == len(states)
    assert proof.dead_levers == [n for n in LEVERS if n not in live]
    assert proof.never_together == [
        pair for pair in combinations(live, 2) if not any(set(pair) <= out for out in states)
    ]
    moves = moves_of(table)
    assert proof.redundant_rules == [
        in_words(lock)
        for lock in single_locks(table.rules)
        if moves_of(without(table, [lock])) == moves
    ]
    can_be_trapped = any(frozenset() not in distances(table, out) for out in states)
    assert [each.kind for each in proof.findings] == ["trapped"] * can_be_trapped


@given(tables)
def test_truth_tables_reach_the_same_states(table):
    reachable = StateSpace(TruthTables(LEVERS), table).reachable
    assert reachable == sum(1 << sum(1 << n - 1 for n in out) for out in distances(table))


@settings(max_examples=150)
@given(tables, st.lists(st.sampled_from(LEVERS), min_size=1, max_size=3))
def test_the_planner_finds_a_way_if_there_is_one_and_none_is_shorter(table, wanted):
    lengths = [length for out, length in distances(table).items() if set(wanted) <= out]
    strokes = strokes_to_reverse(table, wanted)
    if not lengths:
        assert strokes is None
        return
    assert len(strokes) == min(lengths)
    assert all(worked(table, strokes) >> lever & 1 for lever in wanted)


def test_the_count_is_exact_on_250_levers():
    pairs = tuple(Rule(n, normal=(n + 125,)) for n in range(1, 126))
    assert prove(LockingTable(tuple(map(Lever, range(1, 251))), pairs)).reachable_states == 3**125


def test_a_lock_written_in_both_rows_is_one_lock_and_not_redundant():
    proof = prove(LockingTable((Lever(1), Lever(2)), (Rule(1, normal=(2,)), Rule(2, normal=(1,)))))
    assert (proof.locks, proof.redundant_rules, proof.safe) == (1, [], None)


@pytest.mark.parametrize("name", SAFE)
def test_a_built_in_frame_is_safe_with_no_lock_to_spare(name):
    proof = prove(FRAMES[name].table, name)
    assert (proof.safe, proof.findings) == (True, [])
    assert (proof.dead_levers, proof.redundant_rules) == ([], [])


@pytest.mark.parametrize("name", SAFE)
def test_taking_out_any_lock_is_caught_with_strokes_that_lead_to_the_hazard(name):
    frame = FRAMES[name]
    for lock in single_locks(frame.table.rules):
        table = without(frame.table, [lock])
        proof = prove(table, name)
        assert proof.safe is False, in_words(lock)
        for finding in proof.findings:
            worked(table, finding.strokes)
            *before, last = finding.strokes
            assert hazard_met(frame.plan, worked(table, before), last), finding


@pytest.mark.parametrize(
    ("name", "lock", "text"),
    [
        ("shunt-neck", Rule(2, normal=(5,)), "Points 5 can move while signal 2 is clear"),
        ("shunt-neck", Rule(4, normal=(6,)), "Signals 4 and 6 can be clear together, over"),
        ("shunt-neck", Rule(3, normal=(6,)), "Signals 3 and 6 can be clear together, in opp"),
        ("shunt-neck", Rule(1, reversed=(3,)), "Distant 1 can be clear while signal 3 is at"),
        ("fenwick-junction", Rule(3, normal=(8,)), "Signals 3 and 8 can be clear together"),
        ("fenwick-junction", Rule(2, reversed=(4,)), "Signal 2 can be cleared with facing points"),
        ("fenwick-junction", Rule(4, both_ways=(5,)), "Points 5 can be worked while lock 4"),
        ("marlbrook", Rule(27, reversed=(24,)), "Signal 27 can be cleared with gates 25 open"),
        ("marlbrook", Rule(6, normal=(29,), when_reversed=(15,)), "Signals 6 and 29 can be clear"),
    ],
)
def test_a_missing_lock_is_named_for_what_it_guarded(name, lock, text):
    assert prove(without(FRAMES[name].table, [lock]), name).findings[0].text.startswith(text)


@pytest.mark.parametrize(
    ("name", "extra", "text", "strokes"),
    [
        ("shunt-neck", Rule(4, normal=(5,)), "the route from signal 4 to the main line.", (5, 4)),
        ("junction", Rule(1, normal=(3,)), "signal 1 to B together with the route from", (1, 3)),
        ("fenwick-junction", Rule(1, reversed=(3,)), "a clear run past distant 1.", (4, 2, 1)),
    ],
)
def test_an_over_locked_table_is_shown_the_route_it_forbids(name, extra, text, strokes):
    table = replace(FRAMES[name].table, rules=(*FRAMES[name].table.rules, extra))
    proof = prove(table, name)
    [finding] = proof.findings
    assert (proof.safe, finding.kind, finding.strokes) == (True, "route_forbidden", strokes)
    assert text in finding.text
    assert not Locking(table).is_free(worked(table, strokes[:-1]), strokes[-1])


@given(st.lists(rules(), max_size=2), st.sets(st.integers(0, 6), max_size=1))
def test_the_safety_verdict_agrees_with_trying_every_move(extra, dropped):
    frame = FRAMES["shunt-neck"]
    kept = [lock for n, lock in enumerate(single_locks(frame.table.rules)) if n not in dropped]
    table = replace(frame.table, rules=(*kept, *extra))
    proof = prove(table, "shunt-neck")
    met = (hazard_met(frame.plan, sum(1 << n for n in out), n) for out, n in moves_of(table))
    assert proof.safe is not any(met)
    states = [sum(1 << n for n in out) for out in distances(table)]
    forbidden = any(not any(map(each.stands, states)) for each in wanted_routes(frame.plan))
    assert any(each.kind == "route_forbidden" for each in proof.findings) is forbidden


@pytest.mark.parametrize("name", ["fenwick-junction", "marlbrook"])
def test_every_facing_point_on_a_running_route_has_a_lock(name):
    plan = FRAMES[name].plan
    routes = [intended(plan, s, to) for s in plan.signals if s.kind == "stop" for to in s.reads]
    facing = [
        t for route in routes for t in route.turnouts if route.way_into(t).track.name == t.toe
    ]
    assert facing
    assert all(turnout.lock for turnout in facing)


def test_a_table_must_have_the_levers_of_its_plan():
    with pytest.raises(InputError, match="lever 1 must be of the type distant"):
        frame_for(FRAMES["exclusion"].table, "mutual-locking")
    with pytest.raises(InputError, match="Lever 3 works nothing"):
        frame_for(FRAMES["flat-crossing"].table, "exclusion")
