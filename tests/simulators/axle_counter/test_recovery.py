"""Whatever has been done, a competent operator can restore the section, and no crash is hidden."""

import json
from itertools import combinations

from hypothesis import given, settings
from hypothesis import strategies as st

from simulators.axle_counter.equipment.circuit import STANDARD
from tests.simulators.axle_counter.bench import Bench, rake, train
from tests.simulators.axle_counter.test_safety import (
    BY_CODE,
    LENGTH_M,
    anything,
    ends,
    scripts,
    trains,
)

# Outside the heads there are two tracks, and a vehicle may hang a little way over a head.
SINGLE_FROM_M, SINGLE_TO_M = 5, LENGTH_M - 5
# The line looks for a collision at least every 50 ms, in which two trains can close by this much.
LATE_M = 4.5
strays = st.lists(
    st.builds(lambda m: {"vehicles": [{"kind": "van"}], "at_m": m}, st.integers(50, 540)),
    max_size=1,
)
reckless = st.one_of(
    ends.map(
        lambda end: [{"do": "reset"}, {"do": "select", "end": end}, {"do": "dispatch", "end": end}]
    ),
    ends.map(lambda end: [{"do": "dispatch", "end": end, "caution": True}]),
    ends.map(lambda end: [{"do": "send_engine", "end": end}]),
    st.builds(
        lambda end, way, count: [{"do": "wheels", "end": end, "way": way, "count": count}],
        ends,
        st.sampled_from(["in", "out"]),
        st.sampled_from([1, 4, 256]),
    ),
)


class Watched(Bench):
    """A bench that looks at the drawn vehicles at every timer, and twice a second between them."""

    def wait(self, seconds):
        core = self.core
        end_ms = core.timeline.now_ms + round(seconds * 1000)
        while (due_ms := core.next_due_ms()) is not None and core.timeline.now_ms < end_ms:
            core.advance(
                min(max(due_ms, core.timeline.now_ms + 250), core.timeline.now_ms + 500, end_ms)
            )
            self._check_nothing_overlaps()
        core.advance(end_ms)

    def settle(self):
        self.wait(3600)
        assert self.core.next_due_ms() is None

    def must(self, do, **arguments):
        assert self.do(do, **arguments) is None

    def drawn(self):
        panel = self.core.panel()
        return [json.loads(value) for name, value in panel.items() if name.startswith("consist_")]

    def _check_nothing_overlaps(self):
        for one, other in combinations(self.drawn(), 2):
            lows, highs = zip(self._extent_m(one), self._extent_m(other), strict=True)
            if min(*highs, SINGLE_TO_M) - max(*lows, SINGLE_FROM_M) > LATE_M:
                assert (one["state"], other["state"]) == ("wrecked", "wrecked")
                assert self.facts("collision")

    def _extent_m(self, consist):
        since_ms, at_m, speed, accel = consist["motion"]
        seconds = (self.core.timeline.now_ms - since_ms) / 1000
        front_m = at_m + speed * seconds + accel * seconds**2 / 2
        length_m = sum(BY_CODE[code].length_m for code in consist["vehicles"])
        return sorted((consist["way"] * front_m, consist["way"] * (front_m - length_m)))


def mend(bench):
    bench.settle()
    if any(each["state"] == "wrecked" for each in bench.drawn()):
        bench.must("clear_line")
    bench.do("repair")
    for end in "ab":
        bench.must("adjust", end=end, alignment_mm=0, **STANDARD._asdict())
        # That uncovers a slip for which the alignment had been making up.
        bench.do("repair")
    bench.settle()


def restore(bench):
    """The lessons' procedure, from what the panel shows: examine, fetch, reset and sweep."""
    for _ in range(8):
        bench.must("verify")
        bench.settle()
        if bench.shows("verification") == "obstructed":
            bench.must("send_engine", end=bench.shows("select"))
        elif bench.shows("section") == "clear":
            return
        elif bench.shows("section") == "awaiting_sweep":
            bench.must("send_engine", end="a")
        else:
            bench.do("ask_cooperation")
            bench.wait(6)
            bench.must("reset")
        bench.settle()
    raise AssertionError("The section could not be brought back into use.")


@settings(max_examples=60)
@given(
    trains,
    strays,
    scripts(anything | reckless),
    st.sampled_from(["hard", "preparatory"]),
    st.booleans(),
)
def test_after_anything_every_train_can_be_got_away_and_none_overlaps_unreported(
    orders, strays, script, reset, cooperation
):
    bench = Watched(*orders, length_m=LENGTH_M, strays=strays, reset=reset, cooperation=cooperation)
    for actions, wait_s in script:
        for action in actions:
            bench.do(**action)
        bench.wait(wait_s)
    mend(bench)
    collisions, dangers = len(bench.facts("collision")), len(bench.dangers)

    restore(bench)
    while waiting := [end for end in "ab" if bench.shows(f"waiting_{end}")]:
        bench.must("select", end=waiting[0])
        bench.must("dispatch", end=waiting[0])
        bench.settle()
        restore(bench)

    assert {bench.shows(f"train_{each['name']}") for each in orders} <= {"a", "b", "removed"}
    assert (len(bench.facts("collision")), bench.dangers[dangers:]) == (collisions, [])
    for end in "ab":
        bench.must("select", end=end)
        assert bench.shows(f"signal_{end}", "siren", "vehicles_in_section") == ("green", False, 0)


def test_a_train_that_turns_back_picks_up_the_portion_that_it_lost():
    parts = {"vehicles": 1, "at_m": 150, "at_any_speed": True}
    stray = {"vehicles": [{"kind": "van"}], "at_m": 500}
    bench = Watched(train(vehicles=rake(coach=2), parts=parts), length_m=LENGTH_M, strays=[stray])
    bench.must("dispatch", end="a", caution=True)
    bench.settle()
    assert bench.facts("vehicles_coupled") == [{"train": "T", "axles": 4}]
    assert bench.facts("train_arrived") == [{"train": "T", "end": "a", "complete": True}]
    assert bench.facts("counts_compared") == [
        {"verdict": "crossed", "count_in": 14, "count_out": 14}
    ]


def test_a_portion_that_is_still_rolling_runs_into_the_wreck_of_its_own_train():
    parted = train(vehicles=rake(coach=2), speed_kmh=120, parts={"vehicles": 1, "at_m": 300})
    stray = {"vehicles": [{"kind": "van"}], "at_m": 330}
    bench = Watched(parted, length_m=LENGTH_M, strays=[stray])
    bench.must("dispatch", end="a")
    bench.settle()
    assert [each["other"] for each in bench.facts("collision")] == ["stray vehicles", "T"]
