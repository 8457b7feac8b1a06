"""What a lever frame exercise sets up, and what can be done to it."""

from typing import Annotated, Literal

import msgspec

from simulators.kernel.events import Action, Name, Schema, Seconds
from simulators.lever_frame.table import LockingTable, Position

MOST_TRAINS = 200

FaultName = Literal[
    "reed_stuck",
    "magnet_gap",
    "winding_burnt_out",
    "points_obstructed",
    "lamp_out",
    "channel_disagreement",
]
TrainKind = Literal["passenger", "goods", "engine"]
Gap = Annotated[float, msgspec.Meta(ge=0, le=1000)]


class Trip(Schema, frozen=True):
    """Go to a place or a line end, reversing first if need be, and stand there for `stay_s`."""

    to: Name
    stay_s: Seconds = 0


Trips = Annotated[tuple[Trip, ...], msgspec.Meta(min_length=1, max_length=50)]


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


class Scenario(Schema, frozen=True):
    frame: str | LockingTable = "shunt-neck"
    # Levers that stand reversed at the start, in an order in which they could be pulled.
    reversed: tuple[int, ...] = ()
    trains: Annotated[tuple[TrainOrder, ...], msgspec.Meta(max_length=MOST_TRAINS)] = ()
    faults: Annotated[tuple[ScriptedFault, ...], msgspec.Meta(max_length=100)] = ()


class Pull(Action, frozen=True, tag="pull"):
    lever: int


class Replace(Action, frozen=True, tag="replace"):
    lever: int


class LiftCatch(Action, frozen=True, tag="lift_catch"):
    lever: int


class DropCatch(Action, frozen=True, tag="drop_catch"):
    lever: int


class Report(Action, frozen=True, tag="report"):
    """Call the technician to a fault."""

    fault: FaultName
    lever: int


class Inject(Action, frozen=True, tag="inject"):
    fault: FaultName
    lever: int | None = None
    position: Position | None = None
    gap_mm: Gap = 20


class Repair(Action, frozen=True, tag="repair"):
    fault: FaultName | None = None
    lever: int | None = None


class SendTrain(Action, frozen=True, tag="send_train"):
    start: Name
    trips: Trips
    kind: TrainKind = "passenger"


class ClearLine(Action, frozen=True, tag="clear_line"):
    """Take every train off the diagram, as after an accident in free play."""
