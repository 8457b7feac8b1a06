"""Making lines, and working a box in a test."""

from itertools import pairwise
from typing import get_args

from simulators.block.actions import FaultName
from simulators.block.book import duties
from simulators.block.simulator import BLOCK
from simulators.kernel.chance import Chance
from simulators.kernel.dangers import DANGER_EVENT

NAMES = ["Ashby", "Birley", "Cawood", "Denby", "Elton", "Firby", "Gowdall", "Hensall"]
ACCIDENTS = {"collision", "derailed", "ran_through", "wrong_route", "cleared_onto_train"}


def any_line(seed):
    """A seeded scenario with any kinds of section, trains both ways, shunts and faults."""
    chance = Chance(seed, "line")
    boxes = NAMES[: chance.between(2, 6)]
    kinds = [chance.pick(["absolute", "absolute", "token", "axle_counter"]) for _ in boxes[1:]]
    scenario = {
        "profile": chance.pick(["british", "indian"]),
        "boxes": boxes,
        "sections": kinds,
        "between_m": chance.pick([0, 500, 2000]),
        "controls": [
            each
            for each in ("line_clear_release", "home_normal_contact", "welwyn")
            if chance.between(0, 2)
        ],
        "trains": [
            {
                "name": f"{chance.between(0, 8)}A{number:02}",
                "direction": chance.pick(["down", "up"]),
                "start": chance.pick([None, None, *boxes[1:-1]]),
                "at_s": chance.between(0, 400),
                "cancelled": not chance.between(0, 7),
            }
            for number in range(chance.between(2, 6))
        ],
        "shunts": [
            {"box": b, "at_s": chance.between(0, 500)} for b in boxes if not chance.between(0, 3)
        ],
    }
    offers = list(BLOCK.start_shared(scenario, 0).faults().values())
    scenario["faults"] = [
        {
            "fault": (fault := chance.pick(offers)).fault,
            "box": fault.box,
            "line": fault.line,
            "at_s": chance.between(0, 500),
            "lasts_s": chance.between(20, 400),
        }
        for _ in range(chance.between(0, 4))
    ]
    assert {each["fault"] for each in scenario["faults"]} <= set(get_args(FaultName))
    return scenario


def crowded_sections(railway):
    """The sections that hold two trains, judged from where the trains are and nothing else."""
    boxes = list(railway.boxes.values())
    inside = {}
    for train in railway.traffic.booked:
        order = boxes if train.road.direction == "down" else boxes[::-1]
        for rear, ahead in pairwise(order):
            left, arrived = train.visits.get(rear.name), train.visits.get(ahead.name)
            end = rear.ends[train.road.ahead]
            has_arrived = arrived and "home" in arrived.passed
            if (left and left.has_left and not has_arrived) or end.outbound.stranded is train:
                track = end.section if end.section.token else end.outbound
                inside.setdefault(id(track), []).append(train.name)
    return [names for names in inside.values() if len(names) > 1]


class Signaller:
    """A trainee alone at Birley, or wherever the scenario says."""

    def __init__(self, **scenario):
        self.core = BLOCK.start(scenario, 0)
        self.box = self.core.box

    @property
    def events(self):
        return list(self.core.timeline.events)

    @property
    def panel(self):
        return self.core.panel()

    @property
    def dangers(self):
        return [each.facts["danger"] for each in self.events if each.kind == DANGER_EVENT]

    def do(self, do, **arguments):
        """The rule that refused it, or None."""
        refusal = self.core.apply(BLOCK.read_action({"do": do, **arguments}))
        return refusal and refusal.rule

    def wait(self, seconds):
        self.core.advance(self.core.timeline.now_ms + round(seconds * 1000))

    def ring(self, side, code):
        """Call attention, and then ring the code."""
        for each in ("1", code):
            assert self.do("ring", side=side, code=each) is None
            self.wait(2)

    def saw(self, kind, **facts):
        return [e for e in self.events if e.kind == kind and facts.items() <= e.facts.items()]

    def work(self, until, **facts):
        """Work by the book until an event or a duty of that name comes."""
        for _ in range(3000):
            due = list(duties(self.box))
            if self.saw(until, **facts) or (due and due[0].name == until):
                return self
            if due:
                assert self.core.apply(due[0].action) is None
            self.wait(0.5)
        raise AssertionError(f"{until} never came.")
