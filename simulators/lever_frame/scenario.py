"""What a lever frame exercise sets up."""

from typing import Annotated, Literal

import msgspec

from simulators.kernel.events import Name, Schema, Seconds
from simulators.lever_frame.actions import FaultName, Gap, Mechanism, TrainKind, Trips
from simulators.lever_frame.interlocking.table import LockingTable, Number, Numbers, Position, Rule
from simulators.lever_frame.track.plan import PlanParts

MOST_TRAINS = 200
LONGEST_SEQUENCE = 1000


class TrainOrder(Schema, frozen=True):
    name: Annotated[str, msgspec.Meta(min_length=1, max_length=12)]
    start: Name
    trips: Trips
    kind: TrainKind = "passenger"
    at_s: Seconds = 0
    # How long before it is due the train is announced.
    notice_s: Seconds = 30


class ScriptedFault(Schema, frozen=True):
    fault: FaultName
    lever: int | None = None
    position: Position | None = None
    gap_mm: Gap = 20
    at_s: Seconds = 0


class Task(Schema, frozen=True):
    """Reverse the first of `levers`, with the others reversed too; then put the frame back."""

    levers: Annotated[tuple[Number, ...], msgspec.Meta(min_length=1, max_length=250)]


class Service(Schema, frozen=True):
    """A train that free play offers, with the words on its button."""

    label: Name
    start: Name
    trips: Trips
    kind: TrainKind = "passenger"


class WholeFrame(LockingTable, frozen=True):
    """A locking table, with the railway that it works if there is one."""

    track_plan: PlanParts | None = None
    services: Annotated[tuple[Service, ...], msgspec.Meta(max_length=20)] = ()


class Scenario(Schema, frozen=True):
    frame: str | WholeFrame = "shunt-neck"
    # Levers that stand reversed at the start, in an order in which they could be pulled.
    reversed: tuple[int, ...] = ()
    trains: Annotated[tuple[TrainOrder, ...], msgspec.Meta(max_length=MOST_TRAINS)] = ()
    faults: Annotated[tuple[ScriptedFault, ...], msgspec.Meta(max_length=100)] = ()
    # The frame whose track plan a table is for.
    plan: str | WholeFrame | None = None
    # Locks to take out of the frame.
    without: Annotated[tuple[Rule, ...], msgspec.Meta(max_length=100)] = ()
    # The student writes the locking: on a blank table, or by amending the frame's own.
    design: Literal["blank", "amend"] | None = None
    tasks: Annotated[tuple[Task, ...], msgspec.Meta(max_length=50)] = ()
    # Levers that `play_sequence` moves in turn, from the frame normal.
    sequence: Annotated[tuple[Number, ...], msgspec.Meta(max_length=LONGEST_SEQUENCE)] = ()
    # For a blank design: a new number for each lever, from the lowest up.
    numbers: Numbers = ()
    # For a blank design: the points that lie the other way when their levers are normal.
    other_way: Numbers = ()
    # What drives the locking. It is drawn moving, and a lever can be held half way.
    mechanism: Mechanism | None = None
    # The point motors' circuit is drawn, with meters, and its parts can fail.
    drive_circuit: bool = False
