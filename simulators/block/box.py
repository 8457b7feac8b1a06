"""One signal box: a lever frame, and its end of each section."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from simulators.block import events
from simulators.block.actions import Direction, Side
from simulators.block.equipment.register import NumberSheet, Register
from simulators.block.equipment.section import Section
from simulators.block.equipment.tapper import Tapper
from simulators.block.layout import DOWN, UP, Road
from simulators.block.profiles import PROFILES, Meaning
from simulators.block.scenario import Scenario
from simulators.block.trains.train import Defect, Train, Visit, name_of
from simulators.kernel.chance import Chance
from simulators.kernel.core import Holder
from simulators.kernel.event_kinds import EventKind
from simulators.kernel.events import Event, Value
from simulators.kernel.timeline import Branch, Timeline
from simulators.lever_frame import scenario as of_the_frame
from simulators.lever_frame.core import SignalBox
from simulators.lever_frame.frames.frame import Frame
from simulators.lever_frame.interlocking.locking import is_reversed
from simulators.lever_frame.trains.journey import Journey

ShuntStage = Literal["", "asked", "out", "returning"]
_BARE_FRAME = of_the_frame.Scenario()


@dataclass(frozen=True)
class Call:
    """A bell code or a telephone message that waits for its answer."""

    meaning: Meaning
    train: Train | None = None
    code: str = ""
    number: int | None = None

    @property
    def train_name(self) -> str:
        return self.train.name if self.train else ""


class Box:
    """`on_event` is told of everything that happens here."""

    def __init__(
        self,
        name: str,
        neighbours: dict[Side, str],
        frame: Frame,
        scenario: Scenario,
        seed: int,
        trunk: Timeline,
        on_event: Callable[["Box", Event | None], None],
    ) -> None:
        self.name, self.neighbours = name, neighbours
        self._on_event = on_event
        self.profile = PROFILES[scenario.profile]
        self.controls = scenario.controls
        self.timeline = Branch(trunk, name, lambda event: on_event(self, event))
        self.frame = SignalBox(_BARE_FRAME, seed, self.timeline, frame)
        assert self.frame.traffic
        self.traffic = self.frame.traffic
        self.ends: dict[Side, End] = {}
        self.register = Register()
        numbers = scenario.private_numbers.get(name, ())
        self.numbers = NumberSheet(numbers, Chance(seed, f"private numbers {name}"))
        self.holder: Holder = "computer"
        self.timeline.is_covered = True

        # The trains that are accepted or here, in order, until each is past the starter.
        self.visits: dict[Direction, list[Visit]] = {"down": [], "up": []}
        # The signals that a train has used, and that have not been put back since.
        self.used: dict[int, Train] = {}
        # When each obstruction was first seen.
        self.obstructed: dict[Direction, int] = {}
        self.shunt: ShuntStage = ""
        # The trains on its diagram, by name.
        self.in_sight: dict[str, Visit] = {}
        # Those that went on with something wrong, of which the box ahead must be warned.
        self.gone_with_concern: list[Visit] = []
        # The last train that passed the window, and what was seen.
        self.window: tuple[Train, Defect] | None = None
        # The trains that were examined here, until the box in rear has been told.
        self.to_report: list[Train] = []

    def stir(self) -> None:
        """Something has changed here that made no event."""
        self._on_event(self, None)

    def to_warn_of(self, end: "End") -> list[Visit]:
        """The trains for that side that have something wrong with them."""
        visits = (*self.gone_with_concern, *self.visits[end.road_out.direction])
        return [
            visit
            for visit in visits
            if visit.concern and visit.train.road is end.road_out and visit.may_be_reported
        ]

    def is_pulled(self, lever: int) -> bool:
        return is_reversed(self.frame.levers.state, lever)

    def visit_of(self, train: Train) -> Visit:
        if self.name not in train.visits:
            train.visits[self.name] = Visit(train)
            self.visits[train.road.direction].append(train.visits[self.name])
        return train.visits[self.name]

    def forget(self, train: Train) -> None:
        """A train that was accepted is not coming after all."""
        if visit := train.visits.pop(self.name, None):
            self.visits[train.road.direction].remove(visit)

    def next_to_leave(self, road: Road) -> Visit | None:
        return next((each for each in self.visits[road.direction] if not each.has_left), None)

    def standing_at_starter(self, road: Road) -> tuple[Visit, Journey] | None:
        visit = self.next_to_leave(road)
        if visit and visit.journey and visit.journey.held_at == road.starter:
            return visit, visit.journey
        return None

    def done(
        self,
        duty: str,
        train: Train | str | None = None,
        end: "End | None" = None,
        *,
        rightly: bool = True,
    ) -> None:
        name = name_of(train)
        kind = events.DUTY_DONE if rightly else events.DUTY_MISSED
        self.timeline.record(kind, duty=duty, train=name, box=end.far.box.name if end else "")


class End:
    """A box's end of one section: the bell, the telephone and the instruments for one neighbour."""

    far: "End"

    def __init__(self, box: Box, side: Side, section: Section) -> None:
        self.box, self.side, self.section = box, side, section
        self.road_in, self.road_out = (DOWN, UP) if side == "left" else (UP, DOWN)
        self.inbound = section.lines[self.road_in.direction]
        self.outbound = section.lines[self.road_out.direction]
        self.tapper = Tapper()
        # What this end has rung, and has said, with no answer yet.
        self.rung: Call | None = None
        self.said: Call | None = None
        # Its call for attention has been answered, and it has not yet sent its code.
        self.has_attention = False
        # The computer at the far end is waiting for that code.
        self.has_floor = False
        # Its requests that were not agreed to, and that it is too soon to make again.
        self.must_wait: set[Meaning] = set()
        # Codes that it has heard, and that were replaced or given up before it answered.
        self.overtaken: set[str] = set()
        # What its own bell last rang. `rings` counts whole codes, and `beats` counts taps.
        self.heard = ""
        self.rings = self.beats = 0

    def record(self, kind: EventKind, /, **data: Value) -> None:
        self.box.timeline.record(kind, side=self.side, box=self.far.box.name, **data)

    def after(self, delay_ms: int, timer: str, then: Callable[[], None]) -> None:
        self.box.timeline.after(delay_ms, f"{self.side} {timer}", then)


def join(left: Box, right: Box, section: Section) -> None:
    one = left.ends["right"] = End(left, "right", section)
    other = right.ends["left"] = End(right, "left", section)
    one.far, other.far = other, one
