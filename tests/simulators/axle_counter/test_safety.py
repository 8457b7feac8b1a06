"""What must hold at every moment, whatever is pressed and whatever the trains do."""

import json

from hypothesis import given, settings
from hypothesis import strategies as st

from simulators.axle_counter.core import CONTROLS
from simulators.axle_counter.simulator import AXLE_COUNTER
from simulators.axle_counter.trains.vehicles import VEHICLES
from simulators.kernel.core import plain
from tests.simulators.axle_counter.bench import Bench, rake

LENGTH_M = 600
BY_CODE = {vehicle.code: vehicle for vehicle in VEHICLES.values()}
ends = st.sampled_from("ab")
# Most of the risk is within a wheel's width of a head.
places = st.floats(0, 0.4) | st.floats(0, 30) | st.floats(LENGTH_M - 0.4, LENGTH_M)
stops = st.fixed_dictionaries(
    {"at_m": places, "stay_s": st.integers(0, 30), "then": st.sampled_from(["on", "back"])}
)
workings = st.one_of(
    st.just({}),
    st.builds(lambda stop: {"stops": [stop]}, stops),
    st.builds(
        lambda n, m, always: {"parts": {"vehicles": n, "at_m": m, "at_any_speed": always}},
        st.integers(1, 2),
        st.integers(200, 550),
        st.booleans(),
    ),
    st.just({"stops": [{"at_m": 300, "attach": [{"kind": "van"}]}]}),
)
trains = st.lists(
    st.builds(
        lambda start, vehicles, kmh, working: {
            "start": start,
            "vehicles": vehicles,
            "speed_kmh": kmh,
            **working,
        },
        ends,
        st.sampled_from([rake(coach=2), rake("loco_4", wagon=1, van=2)]),
        st.integers(10, 160),
        workings,
    ),
    min_size=2,
    max_size=5,
).map(lambda orders: [{"name": f"T{n}", **order} for n, order in enumerate(orders)])

working = st.one_of(
    # A list is several actions at one moment, so that trains often do get away.
    ends.map(lambda end: [{"do": "select", "end": end}, {"do": "dispatch", "end": end}]),
    st.sampled_from([[plain(c)] for c in CONTROLS if c.name not in ("reset", "adjust")]),
)
failing = st.builds(
    lambda fault, end, mm: [{"do": "inject", "fault": fault, "end": end, "offset_mm": mm}],
    st.sampled_from(
        ["misaligned_head"] * 4
        + ["cable_cut", "carrier_lost", "power_dip", "trolley_wheel"]
        + ["fibre_bent", "interference", "data_line_stuck"]
    ),
    ends,
    st.integers(-15, 15),
)
meddling = st.builds(
    lambda end, mm, lower_v, gap_v: [
        {
            "do": "adjust",
            "end": end,
            "alignment_mm": mm,
            "lower_v": lower_v,
            "upper_v": lower_v + gap_v,
        }
    ],
    ends,
    st.integers(-15, 15),
    st.floats(0.1, 1.6),
    st.floats(0.05, 0.55),
)
meddling |= st.builds(
    lambda end, kohm, nf: [{"do": "adjust", "end": end, "input_kohm": kohm, "smoothing_nf": nf}],
    ends,
    st.sampled_from([5, 10, 11, 50]),
    st.sampled_from([1, 100, 1000, 2200]),
)
mending = st.just([{"do": "repair"}])
unsafe = st.sampled_from(
    [[{"do": "reset"}], [{"do": "clear_line"}], [{"do": "inject", "fault": "one_byte_counter"}]]
)
anything = st.one_of(working, working, failing, meddling, mending, unsafe)


def scripts(actions):
    return st.lists(
        st.tuples(actions, st.sampled_from([0, 1, 5, 12, 14, 40, 120])), min_size=4, max_size=20
    )


def moments(bench, script):
    """The panel after every action and at every timer, between which it cannot change."""
    core = bench.core
    for actions, wait_s in script:
        for action in actions:
            bench.do(**action)
            yield core.panel()
        end_ms = core.timeline.now_ms + wait_s * 1000
        while core.timeline.now_ms < end_ms:
            core.advance(min(core.next_due_ms() or end_ms, end_ms))
            yield core.panel()


def axles_m(panel, now_ms):
    """Where every axle is drawn, worked out apart from the core's own idea of the section."""
    for consist in (json.loads(v) for name, v in panel.items() if name.startswith("consist_")):
        since_ms, at_m, speed, accel = consist["motion"]
        seconds = (now_ms - since_ms) / 1000
        at_m += speed * seconds + accel * seconds**2 / 2
        for vehicle in map(BY_CODE.get, consist["vehicles"]):
            yield from (consist["way"] * (at_m - axle_m) for axle_m in vehicle.axles_m)
            at_m -= vehicle.length_m


def check_never_clear_over_a_vehicle(orders, script):
    bench = Bench(*orders, length_m=LENGTH_M)
    for panel in moments(bench, script):
        if (panel["signal_a"], panel["signal_b"]) != ("red", "red") or not panel["siren"]:
            inside = [m for m in axles_m(panel, bench.core.timeline.now_ms) if 0 <= m <= LENGTH_M]
            assert inside == []
    assert bench.facts("collision") == []
    return bench


@settings(max_examples=150)
@given(trains, scripts(working))
def test_healthy_equipment_never_shows_green_over_a_vehicle_and_never_miscounts(orders, script):
    assert check_never_clear_over_a_vehicle(orders, script).facts("miscounted") == []


@settings(max_examples=150)
@given(trains, scripts(st.one_of(working, working, failing, meddling, mending)))
def test_every_fault_but_the_one_byte_counter_fails_safe(orders, script):
    check_never_clear_over_a_vehicle(orders, script)


@given(trains, st.integers(-15, 15), st.integers(-15, 15), scripts(working))
def test_no_pair_of_misaligned_heads_can_clear_the_section_over_a_vehicle(orders, a, b, script):
    slipped = [
        {"do": "inject", "fault": "misaligned_head", "end": end, "offset_mm": offset_mm}
        for end, offset_mm in (("a", a), ("b", b))
    ]
    check_never_clear_over_a_vehicle(orders, [(slipped, 0), *script])


@settings(max_examples=150)
@given(trains, scripts(anything), st.sampled_from(["hard", "preparatory"]))
def test_the_two_ends_are_never_green_together_whatever_is_done(orders, script, reset):
    bench = Bench(*orders, length_m=LENGTH_M, reset=reset)
    resets = 0
    for panel in moments(bench, script):
        assert "red" in (panel["signal_a"], panel["signal_b"])
        assert panel["resets"] >= resets
        resets = panel["resets"]
    for event in bench.core.timeline.events:
        assert set(event.facts) <= set(AXLE_COUNTER.events[event.kind])
