"""A train on the line, and what one box knows of it."""

from dataclasses import dataclass, field
from typing import Literal

from simulators.block.layout import Road
from simulators.block.profiles import CLASSES
from simulators.lever_frame.actions import TrainKind
from simulators.lever_frame.trains.journey import Journey
from simulators.lever_frame.trains.train import STOCK, Stock

# A train that has divided is `rear_missing` once its rear part has stopped in a section.
Defect = Literal["", "no_tail_lamp", "door_open", "divided", "rear_missing"]
Spot = Literal["distant", "home", "box", "clearing_point", "starter"]


@dataclass(eq=False)
class Train:
    name: str
    road: Road
    is_cancelled: bool = False
    defect: Defect = ""
    # By the name of each box that has heard of it.
    visits: dict[str, "Visit"] = field(default_factory=dict)
    # For the train graph: times, each with the distance of its head from the left end of the line.
    trace: list[tuple[int, int]] = field(default_factory=list)
    has_token: bool = False
    is_gone: bool = False

    @property
    def train_class(self) -> int:
        return int(self.name[0])

    @property
    def kind(self) -> TrainKind:
        return CLASSES[self.train_class][1]

    @property
    def stock(self) -> Stock:
        return STOCK[self.kind]


def name_of(train: Train | str | None) -> str:
    return train.name if isinstance(train, Train) else train or ""


@dataclass(eq=False)
class Visit:
    train: Train
    # The box knows that it is on its way, or here. Before that, it is only accepted.
    is_coming: bool = False
    # While it is on the box's diagram.
    journey: Journey | None = None
    # What its tail has passed. For the distant, it is the head.
    passed: set[Spot] = field(default_factory=set)
    # Its head has passed the starter.
    has_left: bool = False
    # Why it must be stopped and examined, as the block signal that says so.
    concern: Literal["", "examine", "no_tail_lamp", "divided"] = ""
    is_being_examined: bool = False
    # It came with no tail lamp, so part of it may still be in the section in rear.
    is_in_doubt: bool = False
    has_warned_rear: bool = False

    @property
    def is_through(self) -> bool:
        """Whether it has been seen, and has passed the clearing point."""
        return "box" in self.passed and "clearing_point" in self.passed

    @property
    def may_be_reported(self) -> bool:
        """Whether a warning about it could still be of use to the box ahead."""
        return not self.has_left or (bool(self.train.defect) and not self.train.is_gone)

    @property
    def is_in_sight(self) -> bool:
        return self.journey is not None or bool(self.passed)
