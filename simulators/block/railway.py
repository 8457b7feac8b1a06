"""The whole line: building it from a scenario, and keeping its boxes in step."""

from collections import Counter, deque
from collections.abc import Callable, Iterable
from functools import partial
from typing import get_args

from simulators.block import events, rules
from simulators.block.actions import Authorise, Examine, FaultName, Inject, Repair, SendTrain, Side
from simulators.block.assessor import hazards
from simulators.block.box import Box, join
from simulators.block.equipment.section import Section
from simulators.block.faults import Faults, checked_fault, fault_at, why_impossible
from simulators.block.layout import DOWN, ROADS, UP, frame_of
from simulators.block.scenario import Scenario, SectionKind
from simulators.block.signaller import Signaller
from simulators.block.trains import shunting
from simulators.block.trains.traffic import Traffic
from simulators.block.trains.train import Train
from simulators.kernel.errors import InputError, OutOfRangeError, one_of
from simulators.kernel.events import Action, Event, Refusal, to_ms
from simulators.kernel.faults import NO_SUCH_FAULT
from simulators.kernel.timeline import Branch, Timeline

# What lies beyond the first box and the last.
BEYOND: dict[Side, str] = {"left": "Up Junction", "right": "Down Junction"}
_OF_TRAINS = {
    *("train_entered", "train_at_signal", "signal_passed_at_danger", "train_passed"),
    *("train_held", "train_restarted", "train_ready", "train_arrived", "train_left"),
}
# These change nothing that a duty depends on.
_QUIET = {
    *("duty_done", "duty_missed", "duty_overdue"),
    *("signal_put_back", "route_clear", "signal_changed", "beat"),
}


class Railway:
    """`overhear` is told of each event in each box."""

    def __init__(
        self, scenario: Scenario, seed: int, overhear: Callable[[Box, Event], None] | None = None
    ) -> None:
        self.scenario = scenario
        self.timeline = Timeline()
        self._overhear = overhear
        self._unread: deque[tuple[Box, Event]] = deque()
        self._stirred: dict[Box, None] = {}
        self.boxes = self._build_boxes(seed)
        self.seat = self.box_named(scenario.seat or scenario.boxes[1])
        self.faults = Faults(Branch(self.timeline, "", self._tell_every_box), self.boxes)
        self.traffic = Traffic(
            list(self.boxes.values()), self.timeline, self.faults, scenario.between_m
        )
        self.signallers = {
            name: Signaller(box, self.faults, self._to_driver) for name, box in self.boxes.items()
        }
        self._arrange()

    def box_named(self, name: str | None) -> Box:
        if name is None:
            return self.seat
        if name not in self.boxes:
            raise OutOfRangeError(f"There is no box {name!r}. The boxes are: {one_of(self.boxes)}.")
        return self.boxes[name]

    def intervene(self, action: SendTrain | Inject | Repair) -> Refusal | None:
        if isinstance(action, SendTrain):
            return self.traffic.send(action)
        if isinstance(action, Repair):
            return None if self.faults.mend(action.fault) else NO_SUCH_FAULT
        fault = checked_fault(action.fault, self.box_named(action.box), action.line)
        is_new = self.faults.start(fault)
        return None if is_new else Refusal("already_there", "That fault is there already.")

    def faults_on_offer(self, boxes: Iterable[Box]) -> dict[str, Action]:
        return {
            self.faults.offered_as(fault_at(name, box, line)): Inject(name, box.name, line)
            for box in boxes
            for line in ROADS
            for name in get_args(FaultName)
            if not why_impossible(name, box, line)
        }

    def pack_history(self) -> None:
        self.timeline.events.pack()
        for box in self.boxes.values():
            box.timeline.events.pack()
            box.register.rows.pack()

    def _build_boxes(self, seed: int) -> dict[str, Box]:
        scenario = self.scenario
        names = [BEYOND["left"], *scenario.boxes, BEYOND["right"]]
        _check_once("box", names)
        usual: list[SectionKind] = ["absolute" for _ in scenario.boxes[1:]]
        kinds = scenario.sections or usual
        if len(kinds) != len(scenario.boxes) - 1:
            raise InputError("`sections` needs one kind for each pair of neighbouring boxes.")
        is_single = [False, *(kind == "token" for kind in kinds), False]
        boxes = []
        for place, name in enumerate(scenario.boxes):
            neighbours: dict[Side, str] = {"left": names[place], "right": names[place + 2]}
            single = frozenset(side for n, side in enumerate(neighbours) if is_single[place + n])
            frame = frame_of(name, neighbours["left"], neighbours["right"], single)
            boxes.append(Box(name, neighbours, frame, scenario, seed, self.timeline, self._note))
        for left, right, kind in zip(boxes, boxes[1:], kinds, strict=False):
            join(left, right, Section(kind))
        return {box.name: box for box in boxes}

    def _arrange(self) -> None:
        scenario = self.scenario
        _check_once("train", (each.name for each in scenario.trains))
        _check_once("shunt at the box", (self.box_named(s.box).name for s in scenario.shunts))
        _check_once("seat", scenario.seats)
        for name in (*scenario.seats, *scenario.private_numbers):
            self.box_named(name)
        for each in scenario.faults:
            fault = checked_fault(each.fault, self.box_named(each.box), each.line)
            self.faults.schedule(fault, each.at_s, each.lasts_s)
        for shunt in scenario.shunts:
            box = self.box_named(shunt.box)
            box.timeline.at(to_ms(shunt.at_s), "shunt", partial(shunting.ask, box, shunt.stay_s))
        for booking in scenario.trains:
            train = Train(booking.name, ROADS[booking.direction], booking.cancelled)
            start = self.box_named(booking.start) if booking.start else None
            self.traffic.book(train, start, to_ms(booking.at_s))

    def _note(self, box: Box, event: Event | None) -> None:
        """An event may come in the middle of any work, so it is acted on when that has ended."""
        # A question or a message comes from the marking, and must not change what happens here.
        if event and (event.kind in _QUIET or event.kind not in events.EVENTS):
            return
        if event and self._overhear:
            self._overhear(box, event)
        if event and event.kind in _OF_TRAINS:
            self._unread.append((box, event))
        if not self._stirred:
            self.timeline.after(0, "review", self._review)
        self._stirred[box] = None

    def _review(self) -> None:
        while self._unread:
            self.traffic.follow(*self._unread.popleft())
        stirred, self._stirred = self._stirred, {}
        around = {
            each: None for box in stirred for each in (box, *(e.far.box for e in box.ends.values()))
        }
        for box in around:
            self.traffic.review(box)
            self.signallers[box.name].look()

    def _tell_every_box(self, event: Event) -> None:
        """Faults are secret, and every seat's debrief has them."""
        for box in self.boxes.values():
            box.timeline.events.append(event)
        if self._overhear:
            self.timeline.record(events.AT_BOX, box="Line", told=event.text, mood="plain")

    def _to_driver(self, box: Box, action: Authorise | Examine) -> Refusal | None:
        road = DOWN if action.side == DOWN.ahead else UP
        standing = box.standing_at_starter(road)
        if standing is None:
            text = f"No train is standing at the {road.direction} starter."
            return Refusal("no_train", text, facts={"side": action.side})
        (visit, journey), end = standing, box.ends.get(road.ahead)
        name = visit.train.name
        if visit.is_being_examined:
            return Refusal("not_ready", f"{name} is being examined.", facts={"side": action.side})
        if isinstance(action, Examine):
            self.traffic.defects.examine(box, visit)
            return None
        box.timeline.record(events.DRIVER_AUTHORISED, train=name)
        if end:
            hazards.of_sending(end)
            box.done("send", name, rightly=rules.may_send(end, visit.train))
        journey.wave_past()
        return None


def _check_once(what: str, names: Iterable[str]) -> None:
    for name, times in Counter(names).items():
        if times > 1:
            raise InputError(f"The {what} {name!r} is in the scenario more than once.")
