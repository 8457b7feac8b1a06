"""A station to drive in a test."""

from hypothesis import strategies as st

from simulators.station.simulator import STATION
from simulators.station.trains.timetable import full_time


def train(number, direction, platform, arrival, stay_s):
    return {
        "number": number,
        "direction": direction,
        "platform": platform,
        "arrival": arrival,
        "stay_s": stay_s,
    }


@st.composite
def timetables(draw, most=12):
    row = st.tuples(
        st.sampled_from(["up", "down"]),
        st.sampled_from("123"),
        st.integers(36_000, 37_200).map(full_time),
        st.sampled_from([0, 1, 30, 60, 300]),
    )
    return [
        train(f"t{n}", *each)
        for n, each in enumerate(draw(st.lists(row, min_size=1, max_size=most)))
    ]


class Driven:
    def __init__(self, *trains, **scenario):
        self.core = STATION.start({"timetable": list(trains) or "table-1", **scenario}, 0)

    def __getitem__(self, name):
        return self.core.state()[name]

    @property
    def now_s(self):
        return self.core.timeline.now_ms / 1000

    def do(self, action, /, **fields):
        """The rule that refuses it, if one does."""
        refusal = self.core.apply(STATION.read_action({"do": action, **fields}))
        return refusal and refusal.rule

    def script(self, action, /, **fields):
        """Take an action as an exercise's script would."""
        self.core.timeline.is_scripted = True
        assert self.core.perform(STATION.read_action({"do": action, **fields})) is None
        self.core.timeline.is_scripted = False
        self.wait(0)

    def dangers(self):
        """Those raised so far, and then those that handing in now would leave."""
        left = [danger.name for danger, _ in self.core.dangers_left()]
        return [facts["danger"] for facts in self.facts("danger")] + left

    def press(self, *names):
        for name in names:
            assert self.do("sensor", name=name) is None
            self.wait(1)

    def write(self, port, *values):
        for value in values:
            assert self.do("write_port", port=port, value=value) is None

    def read(self, port):
        self.do("read_port", port=port)
        return self.core.timeline.events[-1].facts["value"]

    def wait(self, seconds):
        self.core.advance(self.core.timeline.now_ms + round(seconds * 1000))

    def until(self, kind, **facts):
        while not self.facts(kind, **facts):
            due_ms = self.core.next_due_ms()
            assert due_ms is not None, f"nothing more happens, and there was no {kind} {facts}"
            self.core.advance(due_ms)
        return self.facts(kind, **facts)[0]

    def run_out(self):
        while (due_ms := self.core.next_due_ms()) is not None:
            self.core.advance(due_ms)

    def facts(self, kind, **wanted):
        events = self.core.timeline.events
        return [e.facts for e in events if e.kind == kind and wanted.items() <= e.facts.items()]
