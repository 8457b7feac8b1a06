"""What can be done in the signal box."""

from typing import Annotated, Literal

import msgspec

from simulators.kernel.events import Action, Name, Schema, Seconds
from simulators.lever_frame.interlocking.cells import Column
from simulators.lever_frame.interlocking.table import Position

LONGEST_CELL = 100
FaultName = Literal[
    "reed_stuck",
    "magnet_gap",
    "winding_burnt_out",
    "points_obstructed",
    "lamp_out",
    "channel_disagreement",
    "op_amp_dead",
    "relay_coil_open",
    "relay_contact_open",
    "diode_open",
    "diode_shorted",
]
Mechanism = Literal["cam_plate", "rocker", "gridiron"]
TrainKind = Literal["passenger", "goods", "engine"]
Gap = Annotated[float, msgspec.Meta(ge=0, le=1000)]


class Trip(Schema, frozen=True):
    """Go to a place or a line end, reversing first if need be, and stand there for `stay_s`."""

    to: Name
    stay_s: Seconds = 0


Trips = Annotated[tuple[Trip, ...], msgspec.Meta(min_length=1, max_length=50)]


class SendTrain(Action, frozen=True, tag="send_train"):
    start: Name
    trips: Trips
    kind: TrainKind = "passenger"


class Pull(Action, frozen=True, tag="pull"):
    lever: int


class Replace(Action, frozen=True, tag="replace"):
    lever: int


class LiftCatch(Action, frozen=True, tag="lift_catch"):
    lever: int


class DropCatch(Action, frozen=True, tag="drop_catch"):
    """Let go of a lever. If it is half way, it goes back to the notch that it came from."""

    lever: int


class HalfStroke(Action, frozen=True, tag="half_stroke"):
    """Move a lever half way, and hold it there."""

    lever: int


class FitMechanism(Action, frozen=True, tag="fit_mechanism"):
    mechanism: Mechanism


class TellDriver(Action, frozen=True, tag="tell_driver"):
    """Send a standing train to a place or a line end, in place of its booked trips."""

    train: Name
    to: Name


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
