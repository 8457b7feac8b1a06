"""What an axle counter exercise sets up."""

from typing import Annotated, Literal

import msgspec

from simulators.axle_counter.equipment.circuit import RANGES, STANDARD, Parts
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
    "misaligned_head",
    "cable_cut",
    "carrier_lost",
    "power_dip",
    "trolley_wheel",
    "one_byte_counter",
    "fibre_bent",
    "interference",
    "data_line_stuck",
]
Millimetres = Annotated[int, msgspec.Meta(ge=-MOST_ERROR_MM, le=MOST_ERROR_MM)]
Volts = Annotated[float, msgspec.Meta(ge=LEAST_THRESHOLD_V, le=MOST_THRESHOLD_V)]
Metres = Annotated[float, msgspec.Meta(ge=0, le=50_000)]
# One of the lower four pins of the 8255's port A. The others also carry the display's commands.
DataLine = Annotated[int, msgspec.Meta(ge=0, le=3)]
Speed = Annotated[float, msgspec.Meta(ge=5, le=160)]
TrainName = Annotated[str, msgspec.Meta(min_length=1, max_length=12)]
# Far enough out of line to lose every count.
USUAL_OFFSET_MM = -8
USUAL_DATA_LINE = 1


def _within(part: str) -> msgspec.Meta:
    least, most = RANGES[part]
    return msgspec.Meta(ge=least, le=most)


InputKohm = Annotated[float, _within("input_kohm")]
SmoothingNf = Annotated[float, _within("smoothing_nf")]
R1Kohm = Annotated[float, _within("r1_kohm")]
R2Kohm = Annotated[float, _within("r2_kohm")]
ReferenceVolts = Annotated[float, _within("reference_v")]


def why_unusable(parts: Parts) -> str:
    """A sentence about thresholds that the unit cannot work with, or nothing."""
    lower_v, upper_v = parts.thresholds_v
    if LEAST_THRESHOLD_V <= lower_v < upper_v <= MOST_THRESHOLD_V:
        return ""
    return (
        f"Those parts would give thresholds of {lower_v:.2f} V and {upper_v:.2f} V. The two must "
        f"differ, and lie between {LEAST_THRESHOLD_V} V and {MOST_THRESHOLD_V} V."
    )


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
    line: DataLine = USUAL_DATA_LINE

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


class Board(Schema, frozen=True):
    """The parts that one end's circuit has at the start."""

    end: End
    input_kohm: InputKohm = STANDARD.input_kohm
    smoothing_nf: SmoothingNf = STANDARD.smoothing_nf
    r1_kohm: R1Kohm = STANDARD.r1_kohm
    r2_kohm: R2Kohm = STANDARD.r2_kohm
    reference_v: ReferenceVolts = STANDARD.reference_v

    def __post_init__(self) -> None:
        if why := why_unusable(self.parts):
            raise ValueError(why.removesuffix("."))

    @property
    def parts(self) -> Parts:
        return Parts(*(getattr(self, name) for name in Parts._fields))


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
    boards: Annotated[tuple[Board, ...], msgspec.Meta(max_length=2)] = ()
    # Without trimmers, a threshold can be changed only by fitting other parts.
    trimmers: bool = True
    # The ends whose link is a telephone cable, and not a fibre.
    copper: Annotated[tuple[End, ...], msgspec.Meta(max_length=2)] = ()
