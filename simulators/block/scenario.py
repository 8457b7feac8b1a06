"""What a block working exercise sets up."""

from typing import Annotated, Literal

import msgspec

from simulators.block.actions import Direction, FaultName, PrivateNumber
from simulators.block.profiles import ProfileName
from simulators.kernel.events import Name, Schema, Seconds

MOST_TRAINS = 100
SectionKind = Literal["absolute", "token", "axle_counter"]
Control = Literal["line_clear_release", "home_normal_contact", "welwyn"]
# A box's name must fit on an instrument's plate.
BoxName = Annotated[str, msgspec.Meta(pattern=r"^\w(?:[\w '-]{0,14}\w)?\Z")]
# The first figure is the train's class.
TrainName = Annotated[str, msgspec.Meta(pattern=r"^[0-8][0-9A-Z]{1,5}\Z")]


class Booking(Schema, frozen=True):
    name: TrainName
    direction: Direction = "down"
    # The box where it starts. With none, it starts at the end of the line.
    start: Name | None = None
    at_s: Seconds = 0
    # It never leaves the siding, and is cancelled soon after it has been accepted.
    cancelled: bool = False


class Shunt(Schema, frozen=True):
    """The engine in a box's siding asks to stand on the down line, and then to go back."""

    box: Name | None = None
    at_s: Seconds = 0
    stay_s: Seconds = 20


class ScriptedFault(Schema, frozen=True):
    fault: FaultName
    box: Name | None = None
    line: Direction = "down"
    at_s: Seconds = 0
    lasts_s: Seconds | None = None


class Scenario(Schema, frozen=True):
    profile: ProfileName = "british"
    boxes: Annotated[tuple[BoxName, ...], msgspec.Meta(min_length=2, max_length=8)] = (
        "Ashby",
        "Birley",
        "Cawood",
    )
    # One for each pair of neighbours. With none, every section is `absolute`.
    sections: Annotated[tuple[SectionKind, ...], msgspec.Meta(max_length=7)] = ()
    # The length of line between one box's diagram and the next.
    between_m: Annotated[int, msgspec.Meta(ge=0, le=20_000)] = 500
    controls: Annotated[tuple[Control, ...], msgspec.Meta(max_length=3)] = (
        "line_clear_release",
        "home_normal_contact",
        "welwyn",
    )
    # The box of a trainee who works alone. With none, it is the second.
    seat: Name | None = None
    # The boxes where students sit together. With none, it is all but those at the ends.
    seats: Annotated[tuple[Name, ...], msgspec.Meta(max_length=8)] = ()
    trains: Annotated[tuple[Booking, ...], msgspec.Meta(max_length=MOST_TRAINS)] = ()
    shunts: Annotated[tuple[Shunt, ...], msgspec.Meta(max_length=8)] = ()
    faults: Annotated[tuple[ScriptedFault, ...], msgspec.Meta(max_length=100)] = ()
    # The first numbers on a box's sheet. The seed gives the rest.
    private_numbers: dict[
        str, Annotated[tuple[PrivateNumber, ...], msgspec.Meta(max_length=50)]
    ] = {}
