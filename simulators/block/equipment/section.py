"""A block section: its two directions, and its token if it is a single line."""

from dataclasses import dataclass, field
from typing import Literal

from simulators.block.actions import Direction, Position
from simulators.block.scenario import SectionKind
from simulators.block.trains.train import Train, Visit


@dataclass(eq=False)
class BlockLine:
    """One direction of a section. Only the box in advance turns its instrument."""

    position: Position = "normal"
    # What the block signals have settled, and for which train. There may be no such train.
    stage: Literal["free", "accepted", "entered"] = "free"
    train: Train | None = None
    blocked: Literal["", "blocking_back", "obstruction"] = ""
    # The train that has been asked for by telephone.
    described: Train | None = None
    # Line Clear has been given by telephone, and has been read back.
    is_confirmed: bool = False
    # The train was accepted some time ago, and the needle has not moved.
    is_needle_late: bool = False

    # What is really between the section signal and the clearing point.
    inside: list[Train] = field(default_factory=list)
    # A train whose rear part has stopped in the section.
    stranded: Train | None = None
    # The trains that the box in advance knows of, and has not yet cleared back.
    awaited: list[Visit] = field(default_factory=list)
    # A train that has left, and has not been signalled as entering.
    unsignalled: Train | None = None
    # When the last train to go in will come on to the next box's diagram.
    last_arrival_ms: int = 0
    # When "obstruction danger" was last sent.
    warned_ms: int = 0
    # The train that was last cleared back.
    last_out: str = ""

    # The section signal has been pulled on this Line Clear.
    is_release_used: bool = False
    # The section signal was rightly cleared, and no train has used it yet.
    has_authority: bool = False
    # A train has gone on this Line Clear.
    is_spent: bool = False
    is_welwyn_locked: bool = False
    is_winding: bool = False


@dataclass(eq=False)
class Token:
    """The pair of instruments lets one token out at a time. `direction` is that of its train."""

    place: Literal["in", "released", "withdrawn", "with_driver", "handed_in"] = "in"
    direction: Direction = "down"

    @property
    def is_out(self) -> bool:
        return self.place not in ("in", "released")

    def is_at(self, place: str, direction: Direction) -> bool:
        return self.place == place and self.direction == direction


class Section:
    def __init__(self, kind: SectionKind) -> None:
        self.kind = kind
        self.lines: dict[Direction, BlockLine] = {"down": BlockLine(), "up": BlockLine()}
        self.token = Token() if kind == "token" else None
        # Its bells and instruments are dead. The telephone still works.
        self.is_failed = False

    @property
    def is_counted(self) -> bool:
        """Whether an axle counter does the work of "entering section" and "out of section"."""
        return self.kind == "axle_counter" and not self.is_failed

    def needle(self, direction: Direction) -> Position:
        """With no current, a needle hangs at Normal."""
        return "normal" if self.is_failed else self.lines[direction].position
