"""What an axle counter exercise sets up."""

from typing import Annotated, Literal

import msgspec

from simulators.axle_counter.equipment.signal_chain import LOWER_V, MOST_ERROR_MM, UPPER_V
from simulators.axle_counter.trains.vehicles import VehicleKind
from simulators.kernel.events import Schema, Seconds

MOST_AXLES = 400
MOST_TRAINS = 200
LEAST_THRESHOLD_V, MOST_THRESHOLD_V = 0.1, 2.2

End = Literal["a", "b"]
ENDS: tuple[End, End] = ("a", "b")
ResetKind = Literal["preparatory", "hard"]
FaultName = Literal[
    "misaligned_head", "cable_cut", "carrier_lost", "power_dip", "trolley_wheel", "one_byte_counter"
]
Millimetres = Annotated[int, msgspec.Meta(ge=-MOST_ERROR_MM, le=MOST_ERROR_MM)]
Volts = Annotated[float, msgspec.Meta(ge=LEAST_THRESHOLD_V, le=MOST_THRESHOLD_V)]
Metres = Annotated[float, msgspec.Meta(ge=0, le=50_000)]
Speed = Annotated[float, msgspec.Meta(ge=5, le=160)]
TrainName = Annotated[str, msgspec.Meta(min_length=1, max_length=12)]
# Far enough out of line to lose every count.
USUAL_OFFSET_MM = -8


class Vehicles(Schema, frozen=True):
    kind: VehicleKind
    count: Annotated[int, msgspec.Meta(ge=1, le=MOST_AXLES // 2)] = 1


Rake = Annotated[tuple[Vehicles, ...], msgspec.Meta(max_length=MOST_AXLES // 2)]
PASSENGER = (Vehicles("loco_6"), Vehicles("coach", 4))


class Stop(Schema, frozen=True):
    """The leading axle stops `at_m` past the head where it went in. 0 is on that head.

    At a siding, the last `detach` vehicles are taken off, and then `attach` is put on.
    """

    at_m: Metres
    stay_s: Seconds = 15
    attach: Rake = ()
    then: Literal["on", "back"] = "on"
    detach: Annotated[int, msgspec.Meta(ge=0)] = 0


class Parting(Schema, frozen=True):
    """The last `vehicles` break away when the leading axle is `at_m` in: half way, unless given."""

    vehicles: Annotated[int, msgspec.Meta(ge=1)] = 1
    at_m: Metres | None = None
    # Otherwise the coupling holds if the train runs at caution.
    at_any_speed: bool = False


Stops = Annotated[tuple[Stop, ...], msgspec.Meta(max_length=20)]


class TrainOrder(Schema, frozen=True):
    name: TrainName
    start: End
    vehicles: Rake = PASSENGER
    speed_kmh: Speed = 80
    stops: Stops = ()
    parts: Parting | None = None
    at_s: Seconds = 0
    # The lamp falls off on the way, though the train stays whole.
    loses_lamp: bool = False


class Stray(Schema, frozen=True):
    """Vehicles that stand in the section uncounted, with their nearer end `at_m` from A."""

    vehicles: Annotated[tuple[Vehicles, ...], msgspec.Meta(min_length=1, max_length=20)]
    at_m: Metres


class ScriptedFault(Schema, frozen=True):
    fault: FaultName
    end: End = "a"
    offset_mm: Millimetres = USUAL_OFFSET_MM
    at_s: Seconds = 0
    # The brief tells the trainee that this head miscounts, which is as good as a test.
    known: bool = False

    def __post_init__(self) -> None:
        if self.known and self.fault != "misaligned_head":
            raise ValueError("`known` is only for the fault `misaligned_head`")


class Thresholds(Schema, frozen=True):
    end: End
    lower_v: Volts = LOWER_V
    upper_v: Volts = UPPER_V

    def __post_init__(self) -> None:
        if self.lower_v >= self.upper_v:
            raise ValueError("`lower_v` must be below `upper_v`")


class Scenario(Schema, frozen=True):
    select: End = "a"
    reset: ResetKind = "preparatory"
    # Whether a reset needs the far station's co-operation.
    cooperation: bool = False
    length_m: Annotated[int, msgspec.Meta(ge=500, le=50_000)] = 10_000
    # With "reported", vehicles left behind are not drawn until someone has found them.
    view: Literal["whole", "reported"] = "whole"
    # Whether a head's test says what its dip is called.
    names_dips: bool = False
    thresholds: Annotated[tuple[Thresholds, ...], msgspec.Meta(max_length=2)] = ()
    trains: Annotated[tuple[TrainOrder, ...], msgspec.Meta(max_length=MOST_TRAINS)] = ()
    faults: Annotated[tuple[ScriptedFault, ...], msgspec.Meta(max_length=100)] = ()
    strays: Annotated[tuple[Stray, ...], msgspec.Meta(max_length=1)] = ()
