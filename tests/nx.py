"""Working an NX tower in tests, and layouts to work it on."""

import tomllib

from railtrainer.storage.data_folder import ASSETS
from simulators.kernel.events import to_ms
from simulators.nx.simulator import NX

PASSING_LOOP_FILE = ASSETS / "static/panels/nx/passing-loop.toml"


def passing_loop():
    return tomllib.loads(PASSING_LOOP_FILE.read_text(encoding="utf-8"))


class Desk:
    def __init__(self, seed=0, **scenario):
        self.core = NX.start(scenario, seed)
        self.field = self.core.field

    def __getitem__(self, name):
        return self.core.state().get(name)

    @property
    def now_ms(self):
        return self.core.timeline.now_ms

    def do(self, do, **arguments):
        return self.core.apply(NX.read_action({"do": do, **arguments}))

    def scripted(self, do, **arguments):
        self.core.timeline.is_scripted = True
        self.core.perform(NX.read_action({"do": do, **arguments}))
        self.core.timeline.is_scripted = False

    def word(self, kind, item):
        station, mask = self.core.chart.controls[kind, item]
        return f"{station:05b}{mask:011b}"

    def dangers(self):
        return [event.facts["danger"] for event in self.events("danger")]

    def ask(self, signal, to, call_on=False):
        return self.do("entrance", signal=signal, call_on=call_on) or self.do("exit", to=to)

    def set(self, signal, to, call_on=False):
        assert self.ask(signal, to, call_on) is None
        self.until(lambda: self[f"signal_{signal}"] in ("clear", "call_on"), 12)

    def wait(self, seconds):
        self.core.advance(self.now_ms + to_ms(seconds))

    def until(self, condition, most_s=900):
        end_ms = self.now_ms + to_ms(most_s)
        while not condition():
            due_ms = self.core.next_due_ms()
            assert due_ms is not None, "everything is at rest"
            assert due_ms <= end_ms, "it did not happen in time"
            self.core.advance(due_ms)

    def events(self, *kinds):
        return [event for event in self.core.timeline.events if event.kind in kinds]

    def until_event(self, kind, times=1):
        self.until(lambda: len(self.events(kind)) >= times)
        return self.events(kind)[times - 1]


def train(name, start, to, at_s=0, **rest):
    return {"name": name, "start": start, "to": to, "at_s": at_s, **rest}


def ts2_line(blocks):
    """A double line in TS2's form, with a scissors crossover in each block: 16 items a block."""
    items = {}

    def add(name, kind, x, y, **rest):
        items[name] = {"__type__": kind, "tiId": name, "x": x, "y": y, **rest}

    def link(one, one_key, other, other_key):
        items[one][one_key], items[other][other_key] = other, one

    for row, y in (("e", 0), ("w", 50)):
        add(f"{row}-in", "EndItem", 0, y)
        last = f"{row}-in", "previousTiId"
        for block in range(blocks):
            x, name = block * 260, f"{row}{block}"
            add(f"{name}a", "LineItem", x, y, xf=x + 90, yf=y, realLength=400)
            add(f"{name}R", "SignalItem", x + 90, y, reverse=False, signalType="UK_3_ASPECTS")
            add(f"{name}p", "PointsItem", x + 135, y, xf=-5, xn=5, xr=5, yr=-5 if y else 5)
            add(f"{name}b", "LineItem", x + 140, y, xf=x + 180, yf=y, realLength=40)
            add(f"{name}q", "PointsItem", x + 185, y, xf=5, xn=-5, xr=-5, yr=-5 if y else 5)
            add(f"{name}c", "LineItem", x + 190, y, xf=x + 220, yf=y, realLength=30)
            add(f"{name}L", "SignalItem", x + 230, y, reverse=True, signalType="UK_3_ASPECTS")
            link(*last, f"{name}a", "previousTiId")
            link(f"{name}a", "nextTiId", f"{name}R", "previousTiId")
            link(f"{name}R", "nextTiId", f"{name}p", "previousTiId")
            link(f"{name}p", "nextTiId", f"{name}b", "previousTiId")
            link(f"{name}b", "nextTiId", f"{name}q", "nextTiId")
            link(f"{name}q", "previousTiId", f"{name}c", "previousTiId")
            link(f"{name}c", "nextTiId", f"{name}L", "nextTiId")
            last = f"{name}L", "previousTiId"
        x = blocks * 260
        add(f"{row}-z", "LineItem", x - 30, y, xf=x + 60, yf=y, realLength=400)
        add(f"{row}-out", "EndItem", x + 60, y)
        link(*last, f"{row}-z", "previousTiId")
        link(f"{row}-z", "nextTiId", f"{row}-out", "previousTiId")
    for block in range(blocks):
        x = block * 260
        for row, other, y in (("e", "w", 5), ("w", "e", 45)):
            name, crossed = f"{row}{block}x", f"{other}{block}x"
            add(name, "LineItem", x + 140, y, xf=x + 180, yf=50 - y, conflictTiId=crossed)
            link(f"{row}{block}p", "reverseTiId", name, "previousTiId")
            link(name, "nextTiId", f"{other}{block}q", "reverseTiId")
    return {"options": {"title": "Sample line", "defaultMaxSpeed": 20}, "trackItems": items}


def ts2_terminus(platforms):
    """A terminus in TS2's form: a line in, a line out, and a ladder of points to the platforms."""
    items = {}

    def add(name, kind, x, y, behind=None, **rest):
        items[name] = {"__type__": kind, "x": x, "y": y, **rest}
        if behind:
            link(*behind, name, "previousTiId")
        return name, "nextTiId"

    def link(one, one_key, other, other_key):
        items[one][one_key], items[other][other_key] = other, one

    def line(name, x, y, metres, behind, **rest):
        return add(name, "LineItem", x, y, behind, xf=x + 80, yf=y, realLength=metres, **rest)

    add("in", "EndItem", 0, 0)
    last = "in", "previousTiId"
    for n in range(3):
        last = line(f"in{n}", n * 100, 0, 600, last, placeCode="JN", trackCode="UP")
        last = add(f"I{n}", "SignalItem", n * 100 + 85, 0, last)
    add("merge", "PointsItem", 320, 0)
    link(*last, "merge", "nextTiId")
    last = "merge", "reverseTiId"
    for n in range(3):
        last = line(f"out{n}", 200 - n * 100, 50, 600, last, placeCode="JN", trackCode="DOWN")
        if n < 2:
            last = add(f"O{n}", "SignalItem", 195 - n * 100, 50, last, reverse=True)
    add("out", "EndItem", 0, 50, last)
    last = "merge", "previousTiId"
    for n in range(1, platforms + 1):
        x, y, side = 330 + n * 20, n * 50, last
        if n < platforms:
            last, side = add(f"p{n}", "PointsItem", x, y, last), (f"p{n}", "reverseTiId")
        add(f"S{n}", "SignalItem", x + 60, y, reverse=True)
        link(*side, f"S{n}", "nextTiId")
        road = line(f"road{n}", x + 60, y, 200, (f"S{n}", "previousTiId"), placeCode="TM")
        items[f"road{n}"]["trackCode"] = str(n)
        stop = add(f"B{n}", "SignalItem", x + 150, y, road, signalType="BUFFER")
        add(f"z{n}", "EndItem", x + 160, y, stop)
    return {"options": {"title": "Sample terminus", "defaultMaxSpeed": 20}, "trackItems": items}
