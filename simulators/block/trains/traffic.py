"""Starting the trains, following each through a box, and passing it on to the next box."""

from collections.abc import Sequence
from functools import partial

from simulators.block import events, rules, working
from simulators.block.actions import SendTrain
from simulators.block.assessor import hazards
from simulators.block.box import Box
from simulators.block.faults import DEFECTS, Faults
from simulators.block.layout import BOX_M, DOWN, HOME_M, ROADS, WIDTH_M
from simulators.block.scenario import MOST_TRAINS
from simulators.block.trains import shunting
from simulators.block.trains.defects import Defects
from simulators.block.trains.train import Spot, Train, Visit
from simulators.kernel.events import Event, Refusal
from simulators.kernel.timeline import Timeline
from simulators.lever_frame.actions import Trip
from simulators.lever_frame.scenario import TrainOrder

# An up train is this much further along its path than along the diagram, after a loop's curve.
CURVE_M = 22
CANCELLED_AFTER_MS = 15_000
MOST_WAITING = 10


class Traffic:
    def __init__(
        self, boxes: Sequence[Box], timeline: Timeline, faults: Faults, between_m: int
    ) -> None:
        self._boxes = boxes
        self._timeline = timeline
        self._faults = faults
        self._between_m = between_m
        self.defects = Defects(boxes, timeline)
        # Every train that is booked, with the box where it starts.
        self.booked: dict[Train, Box] = {}
        # Those that are due, and wait for their platform.
        self._waiting: list[Train] = []
        self.left_edge_m = {box.name: n * (WIDTH_M + between_m) for n, box in enumerate(boxes)}

    def book(self, train: Train, start: Box | None, at_ms: int) -> None:
        self.booked[train] = start or self._boxes[0 if train.road is DOWN else -1]
        self._timeline.at(at_ms, f"book {train.name}", partial(self._fall_due, train))

    def send(self, action: SendTrain) -> Refusal | None:
        if len(self.booked) >= MOST_TRAINS:
            return Refusal("too_many_trains", f"One run can have {MOST_TRAINS} trains at most.")
        if len(self._waiting) >= MOST_WAITING:
            return Refusal(
                "too_many_trains", f"{MOST_WAITING} trains are already waiting to start."
            )
        taken = {train.name for train in self.booked}
        names = (f"{action.train_class}Z{number:02}" for number in range(1, MOST_TRAINS + 1))
        train = Train(next(name for name in names if name not in taken), ROADS[action.direction])
        for box in self._boxes:
            box.timeline.record(events.TRAIN_BOOKED, train=train.name, direction=action.direction)
        self.book(train, None, self._timeline.now_ms)
        return None

    def still_to_pass(self, box: Box) -> list[Train]:
        """The booked trains that run through this box, and have not yet left it."""
        here_m = self.left_edge_m[box.name]
        return [
            train
            for train, start in self.booked.items()
            if not train.is_gone
            and (here_m - self.left_edge_m[start.name]) * (1 if train.road is DOWN else -1) >= 0
            and not (box.name in train.visits and "starter" in train.visits[box.name].passed)
        ]

    def review(self, box: Box) -> None:
        """Start whatever was waiting for this box to be ready."""
        for train in [each for each in self._waiting if self.booked[each] is box]:
            if self._has_room(box, train):
                self._start(box, train)
        for visits in box.visits.values():
            if visits and visits[0].train.is_cancelled:
                self._cancel_when_accepted(box, visits[0].train)

    def follow(self, box: Box, event: Event) -> None:
        """Act on one of the frame's own events about a train."""
        name, lever = str(event.facts["train"]), event.facts.get("signal")
        if name == shunting.SHUNTER:
            return shunting.follow(box, event)
        visit = box.in_sight[name]
        train, road = visit.train, visit.train.road
        match event.kind:
            case "train_entered":
                self._entered(box, visit)
            case "train_at_signal" | "signal_passed_at_danger" if lever == road.starter:
                self._left(box, visit)
            case "train_at_signal" if lever == road.distant:
                visit.passed.add("distant")
            case "train_at_signal" if lever == road.home:
                hazards.of_passing_home(box, train)
            case "train_passed" if isinstance(lever, int):
                self._passed_signal(box, visit, lever)
            case "train_left":
                self._pass_on(box, visit)
        return self._trace(box, visit)

    def head_m(self, box: Box, visit: Visit) -> float:
        """How far the train's head is from the left end of the line."""
        assert visit.journey
        body = visit.journey.train
        way, begins_m = body.path[-1]
        along_m = body.head_m(self._timeline.now_ms) - begins_m
        return self.left_edge_m[box.name] + way.track.point(way.along(along_m))[0]

    def _fall_due(self, train: Train) -> None:
        self._waiting.append(train)
        self.booked[train].stir()

    def _has_room(self, box: Box, train: Train) -> bool:
        road = train.road
        is_signalled = box.is_pulled(road.home) or box.is_pulled(road.starter)
        is_shunting = road is DOWN and bool(box.shunt)
        return not (box.visits[road.direction] or is_signalled or is_shunting)

    def _start(self, box: Box, train: Train) -> None:
        self._waiting.remove(train)
        visit = box.visit_of(train)
        visit.is_coming = True
        visit.passed |= {"distant", "home", "box", "clearing_point"}
        box.timeline.record(events.TRAIN_STARTS, train=train.name, box=self._goal(box, train))
        if not train.is_cancelled:
            self._bring_on(box, visit, f"{train.road.direction} platform")

    def _cancel_when_accepted(self, box: Box, train: Train) -> None:
        ahead, timer = box.ends.get(train.road.ahead), f"cancel {train.name}"
        is_accepted = ahead is None or rules.may_send(ahead, train)
        if self.booked[train] is box and is_accepted and not box.timeline.is_set(timer):
            box.timeline.after(CANCELLED_AFTER_MS, timer, partial(self._cancel, box, train))

    def _cancel(self, box: Box, train: Train) -> None:
        train.is_gone = True
        box.forget(train)
        box.timeline.record(events.TRAIN_CANCELLED, train=train.name)

    def _goal(self, box: Box, train: Train) -> str:
        return box.neighbours[train.road.ahead]

    def _bring_on(self, box: Box, visit: Visit, start: str) -> None:
        train = visit.train
        box.in_sight[train.name] = visit
        trips = (Trip(self._goal(box, train)),)
        box.traffic.take_over(TrainOrder(train.name, start, trips, train.kind))

    def _arrive(self, box: Box, train: Train) -> None:
        self._bring_on(box, box.visit_of(train), box.neighbours[train.road.rear])

    def _entered(self, box: Box, visit: Visit) -> None:
        train, road = visit.train, visit.train.road
        journey = next(each for each in box.traffic.journeys.values() if each.name == train.name)
        visit.journey = journey
        if visit.is_through:
            return
        end = box.ends[road.rear]
        working.expect(end, train)
        for defect in DEFECTS if self._faults else ():
            if not train.defect and self._faults.use_up(defect, box, road.direction):
                train.defect = defect
        more_m = CURVE_M if road is not DOWN and end.section.token else 0
        spots: dict[Spot, int] = {"box": BOX_M, "clearing_point": HOME_M + box.profile.clearing_m}
        for spot, at_m in spots.items():
            # The trains are being moved when the tail gets there, so the rest waits for that.
            note = partial(self._passed, box, visit, spot)
            later = partial(box.timeline.after, 0, f"{train.name} {spot}", note)
            journey.when_tail_passes(at_m + more_m, later)
        box.traffic.settle()

    def _passed(self, box: Box, visit: Visit, spot: Spot) -> None:
        train = visit.train
        end = box.ends[train.road.rear]
        line, token = end.inbound, end.section.token
        visit.passed.add(spot)
        if spot == "box":
            self.defects.see(box, visit)
            if token and token.is_at("with_driver", train.road.direction) and train.has_token:
                token.place, train.has_token = "handed_in", False
                end.record(events.TOKEN_HANDED_IN, train=train.name)
        else:
            box.timeline.record(events.CLEARING_POINT_PASSED, train=train.name)
        if visit.is_through:
            line.inside.remove(train)
            self.defects.count_out(end)

    def _passed_signal(self, box: Box, visit: Visit, lever: int) -> None:
        road = visit.train.road
        if box.is_pulled(lever):
            box.used[lever] = visit.train
        if lever == road.home:
            visit.passed.add("home")
            if end := box.ends.get(road.rear):
                end.inbound.is_welwyn_locked = False
        elif lever == road.starter:
            visit.passed.add("starter")
            box.visits[road.direction].remove(visit)
            if visit.concern and road.ahead in box.ends:
                box.gone_with_concern.append(visit)

    def _left(self, box: Box, visit: Visit) -> None:
        train = visit.train
        visit.has_left = True
        if (end := box.ends.get(train.road.ahead)) is None:
            return
        line, token = end.outbound, end.section.token
        hazards.of_leaving(end, train)
        line.has_authority, line.is_spent, line.unsignalled = False, True, train
        line.inside.append(train)
        working.forget_unsent(end.far)
        end.far.box.visit_of(train)
        if token and token.is_at("withdrawn", train.road.direction):
            token.place, train.has_token = "with_driver", True
        if train.defect == "divided":
            train.defect, line.stranded = "rear_missing", train
        if end.section.is_counted:
            working.entered(end, train)
            working.count(end.far, "train_on_line")

    def _pass_on(self, box: Box, visit: Visit) -> None:
        train, now_ms = visit.train, self._timeline.now_ms
        stock = train.stock
        edge_m = WIDTH_M + stock.length_m if train.road is DOWN else -stock.length_m
        train.trace.append((now_ms, round(self.left_edge_m[box.name] + edge_m)))
        visit.journey = None
        del box.in_sight[train.name]
        if (end := box.ends.get(train.road.ahead)) is None:
            train.is_gone = True
            self.defects.leave_the_line(train)
            return
        takes_ms = round(max(self._between_m - stock.length_m, 0) / stock.top_mps * 1000)
        arrive = partial(self._arrive, end.far.box, train)
        # A fast train cannot overtake a slow one that went in before it.
        line = end.outbound
        line.last_arrival_ms = max(now_ms + takes_ms, line.last_arrival_ms)
        self._timeline.at(line.last_arrival_ms, f"arrive {train.name}", arrive)

    def _trace(self, box: Box, visit: Visit) -> None:
        if visit.journey:
            visit.train.trace.append((self._timeline.now_ms, round(self.head_m(box, visit))))
