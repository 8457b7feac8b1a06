"""Random presses, traffic and faults, watched by checks that know nothing of the interlocking."""

import json
import re
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from railtrainer.imports.layout.reader import plain_layout, read_layout
from simulators.kernel.chance import Chance
from simulators.kernel.errors import convert
from simulators.nx.equipment.field.interlocking import Interlocking
from simulators.nx.track.layout import Layout
from simulators.nx.track.plan import definition_of, plan_of
from tests.nx import Desk, passing_loop, train, ts2_line, ts2_terminus

ACCIDENTS = ("collision", "derailed", "switch_moved_under_train")
LAYOUTS = {
    "diamond-street": "diamond-street",
    "passing-loop": passing_loop(),
    "quarry-junction": "quarry-junction",
    "protected": definition_of("diamond-street") | {"overlap_m": 150, "flank_protection": True},
    "terminus": plain_layout(read_layout(json.dumps(ts2_terminus(4)).encode())[0]),
    "ts2": plain_layout(read_layout(json.dumps(ts2_line(3)).encode())[0]),
}


def footprint(each):
    """Each leg under a train, with the stretch that it covers, measured as the piece is drawn."""
    head_m, at_m = each.head_m, each.start_m
    for leg in each.legs:
        low, high = max(head_m - each.length_m - at_m, 0), min(head_m - at_m, leg.length_m)
        if high > low:
            yield (
                (leg, low, high) if leg.forward else (leg, leg.length_m - high, leg.length_m - low)
            )
        at_m += leg.length_m


def check(desk):
    plan, field = desk.core.plan, desk.field
    prints = [list(footprint(each)) for each in desk.core.traffic.trains()]
    for legs in prints:
        for leg, _, _ in legs:
            if leg.key:
                assert leg.key not in field.switches.moving, "a switch moved under a train"
                assert field.switches.called[leg.key] == leg.lie, "a switch moved under a train"
    for one, other in combinations(prints, 2):
        for leg, low, high in one:
            for leg2, low2, high2 in other:
                assert leg.piece != leg2.piece or high <= low2 or high2 <= low, "a collision"
                assert leg2.circuit not in plan.fouls.get(leg.circuit, ()), "a collision"
                assert not leg.switch or leg.switch != leg2.switch or leg is leg2, "a collision"
    for lock in field.proceed.values():
        assert lock.call_on or not set(lock.route.needs) & set(field.tracks.occupied)


def with_keys(desk, **action):
    """Do as a refusal says, if it asks for keys to be turned."""
    refusal = desk.do(**action)
    if refusal and refusal.rule == "not_keyed":
        keys = re.findall(r"(\S+) to (normal|reversed)", refusal.why)
        for key, position in keys:
            desk.do("key", switch=key, position=position)
        desk.wait(5)
        refusal = desk.do(**action)
        for key, _ in keys:
            desk.do("key", switch=key, position="centre")
    return refusal


def move_by_hand(desk, chance, each):
    routes = desk.core.plan.routes.get(each.legs[-1].signal)
    if routes and chance.between(0, 1):
        route = chance.pick(routes)
        with_keys(desk, do="hand_signal", signal=route.entrance, to=route.exit)
    else:
        with_keys(desk, do="set_back", train=each.name)


def storm(desk, chance, moves):
    core = desk.core
    routes = [route for each in core.plan.routes.values() for route in each]
    faults = list(core.faults().values())
    for _ in range(moves):
        roll, trains = chance.between(0, 99), core.traffic.trains()
        ahead = [each.legs[-1].signal for each in trains if each.legs[-1].signal]
        if roll < 8 and trains:
            move_by_hand(desk, chance, chance.pick(trains))
        elif roll < 55:
            useful = [route for route in routes if route.entrance in ahead]
            route = chance.pick(useful if useful and roll < 45 else routes)
            desk.ask(route.entrance, route.exit, call_on=roll % 4 == 0)
        elif roll < 62:
            desk.do(
                "cancel", signal=chance.pick(ahead if roll < 58 and ahead else [*core.plan.signals])
            )
        elif roll < 72:
            core.apply(chance.pick(core.controls()))
        elif roll < 88:
            # Words that the office would never send: only the field stands in their way.
            station = chance.pick(list(core.chart.cycles))
            functions = chance.between(0, 2047) & chance.between(0, 2047)
            desk.do("send_word", word=f"{station:05b}{functions:011b}")
        elif roll < 92:
            desk.do("inject", fault="track_flicker", item=chance.pick(list(core.plan.circuits)))
        elif roll < 95:
            core.apply(chance.pick(faults))
        elif roll < 96:
            desk.do("inject", fault="noise")
        else:
            desk.do("repair")
        for _ in range(chance.between(0, 8)):
            desk.wait(chance.between(1, 20) / 10)
            check(desk)


def free_everything(desk):
    """Only what a trainee can do: call the maintainer, resend, cancel and wait."""
    for fault, item in [(f.name, f.place) for f in desk.core.equipment_faults.current()]:
        desk.until(lambda: desk["maintainer"] == "free")
        desk.do("report", fault=fault, item=item)
    desk.wait(10)
    for _ in range(3):
        desk.do("resend")
        for signal in desk.core.plan.signals:
            desk.do("cancel", signal=signal)
        desk.wait(400)


def get_every_train_away(desk, chance):
    """Route what can be routed. When nothing more can, set a train back and try again."""
    plan = desk.core.plan
    for key in plan.keys:
        desk.do("collar", switch=key, on=False)
        desk.do("key", switch=key, position="centre")
    for name in plan.names:
        desk.do("collar", button=name, on=False)
    for _ in range(60):
        desk.do("automatic", on=True)
        before = None
        while before != (before := len(desk.events("train_passed", "train_entered"))):
            for _ in range(20):
                desk.wait(15)
                check(desk)
        desk.do("automatic", on=False)
        for signal in plan.signals:
            desk.do("cancel", signal=signal)
        desk.wait(100)
        if not desk["trains_to_go"]:
            return
        trains = desk.core.traffic.trains()
        for _ in range(chance.between(1, 3)):
            with_keys(desk, do="set_back", train=chance.pick(trains).name)


@pytest.mark.parametrize("layout", LAYOUTS)
@settings(max_examples=6)
@given(seed=st.integers(0, 2**32))
def test_after_anything_an_operator_can_get_every_train_away_and_every_lock_free(layout, seed):
    chance, layout = Chance(seed, "storm"), LAYOUTS[layout]
    plan = plan_of(layout if isinstance(layout, str) else convert(layout, Layout, "The layout"))
    journeys = [(start, to) for start in plan.run_ins for to in plan.ends_from(start)]
    trains = [train(str(n), *chance.pick(journeys), n * 40) for n in range(8)]
    desk = Desk(seed, layout=layout, trains=trains, time_release_s=30, repair_s=1)
    storm(desk, chance, 250)
    free_everything(desk)
    get_every_train_away(desk, chance)
    assert desk.events(*ACCIDENTS) == []
    assert (desk["trains_to_go"], desk["routes_locked"], desk["faults"]) == (0, 0, 0)
    lamps = desk.core.panel()
    assert {lamps[name] for name in lamps if name.startswith(("track_", "overlap_", "flank_"))} <= {
        "clear",
        "free",
    }


@pytest.mark.parametrize("layout", LAYOUTS)
@settings(max_examples=6)
@given(seed=st.integers(0, 2**32))
def test_nothing_collides_no_switch_moves_under_a_train_and_every_lock_can_be_freed(layout, seed):
    desk = Desk(seed, layout=LAYOUTS[layout], traffic=90, time_release_s=30, repair_s=1)
    storm(desk, Chance(seed, "storm"), 300)
    assert desk.events("train_passed")
    free_everything(desk)
    check(desk)
    assert desk.events(*ACCIDENTS) == []
    # What is still held is under a standing train, or is its way on to the next signal.
    for lock in desk.field.locks:
        assert lock.held[0] in desk.field.tracks.trains


def test_the_checks_catch_an_interlocking_that_ignores_its_locks(monkeypatch):
    def throw(self, key, lie):
        self.on_throw(key)
        self.switches.throw(key, lie)

    monkeypatch.setattr(Interlocking, "_throw", throw)
    desk = Desk(1, traffic=90)
    with pytest.raises(AssertionError, match="under a train"):
        storm(desk, Chance(1, "storm"), 3000)
    assert desk.events("switch_moved_under_train")


def test_a_train_signalled_onto_another_is_reported_as_a_collision(monkeypatch):
    desk = Desk(trains=[train("1", "T4", "N4"), train("2", "T4", "N4", 100)])
    desk.set("8R", "16R")
    desk.until_event("train_held", 2)
    monkeypatch.setattr(Interlocking, "_is_free", lambda *_: True)
    monkeypatch.setattr(Interlocking, "_may_proceed", lambda *_: True)
    desk.field.execute(*desk.core.chart.controls["clear", "8R"])
    assert desk.until_event("collision").facts == {"train": "2", "other": "1"}


@pytest.mark.parametrize("layout", ["diamond-street", "passing-loop", "ts2", "protected"])
@pytest.mark.slow
def test_a_whole_day_under_automatic_routing_finishes(layout):
    desk = Desk(7, layout=LAYOUTS[layout], traffic="day", automatic=True)
    desk.wait(36 * 3600)
    assert desk.core.next_due_ms() is None
    assert (desk["trains_to_go"], desk["trains_astray"], desk["routes_locked"]) == (0, 0, 0)
    assert len({row[0] for row in desk.core.traffic.sheet}) == 337
    assert desk.events(*ACCIDENTS, "signal_taken_away", "route_stalled") == []


@settings(max_examples=4)
@given(seed=st.integers(0, 2**32))
def test_automatic_routing_gets_trains_through_on_a_noisy_line(seed):
    trains = [
        train(str(n), *flow, n * 60) for n, flow in enumerate([("T3", "N4"), ("N1", "T2")] * 4)
    ]
    desk = Desk(seed, trains=trains, automatic=True, faults=[{"fault": "noise"}])
    desk.until(lambda: len(desk.core.traffic.sheet) == 8, 3600)
    assert desk.events(*ACCIDENTS) == []
