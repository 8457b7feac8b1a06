"""What a lever frame exercise sets up, and what can be done to it."""

from typing import Annotated, Literal

import msgspec

from simulators.kernel.events import Action, Name, Schema, Seconds
from simulators.lever_frame.cells import Column
from simulators.lever_frame.plan import PlanParts
from simulators.lever_frame.table import LockingTable, Number, Numbers, Position, Rule

MOST_TRAINS = 200
LONGEST_CELL = 100
LONGEST_SEQUENCE = 1000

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


class Task(Schema, frozen=True):
    """Reverse the first of `levers`, with the others reversed too; then put the frame back."""

    levers: Annotated[tuple[Number, ...], msgspec.Meta(min_length=1, max_length=250)]


class SendTrain(Action, frozen=True, tag="send_train"):
    start: Name
    trips: Trips
    kind: TrainKind = "passenger"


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


class WriteLocking(Action, frozen=True, tag="write_locking"):
    """Fill in one cell of the table, in a design exercise."""

    lever: int
    column: Column
    text: Annotated[str, msgspec.Meta(max_length=LONGEST_CELL)]


class Prove(Action, frozen=True, tag="prove"):
    """Put the table that has been written to the proof."""


class PlaySequence(Action, frozen=True, tag="play_sequence"):
    """Watch the scenario's sequence, or that of the last failed proof, on the frame."""


class Inject(Action, frozen=True, tag="inject"):
    fault: FaultName
    lever: int | None = None
    position: Position | None = None
    gap_mm: Gap = 20


class Repair(Action, frozen=True, tag="repair"):
    fault: FaultName | None = None
    lever: int | None = None


class ClearLine(Action, frozen=True, tag="clear_line"):
    """Take every train off the diagram, as after an accident in free play."""
