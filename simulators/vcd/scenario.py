"""What a vigilance exercise sets up."""

from typing import Annotated, Literal

import msgspec

from simulators.kernel.events import Schema, Seconds
from simulators.vcd.actions import CabNumber, DriverAction, FaultName, Inject, Notch, Repair
from simulators.vcd.equipment.clock import read_date
from simulators.vcd.trains.line import LineAhead

ProfileName = Literal["electric", "diesel"]
CycleSeconds = Annotated[float, msgspec.Meta(ge=1, le=3600)]
SpeedKmh = Annotated[float, msgspec.Meta(ge=0, le=200)]
TimeOfDay = Annotated[str, msgspec.Meta(pattern=r"^([01]\d|2[0-3]):[0-5]\d(:[0-5]\d)?$")]
Date = Annotated[str, msgspec.Meta(max_length=40)]


def _check_date(date: str) -> None:
    if date:
        read_date(date)


class Times(Schema, frozen=True):
    """An exercise's own times. Any left out is the profile's."""

    delay_s: CycleSeconds | None = None
    warning_1_s: CycleSeconds | None = None
    warning_2_s: CycleSeconds | None = None
    penalty_s: CycleSeconds | None = None
    fault_s: CycleSeconds | None = None


class ScriptedFault(Schema, frozen=True):
    """With no `lasts_s` it stays until it is repaired."""

    fault: FaultName
    at_s: Seconds = 0
    lasts_s: Annotated[float, msgspec.Meta(ge=0.001, le=86_400)] | None = None


class TripStep(Schema, frozen=True):
    after_s: Seconds
    action: DriverAction | Inject | Repair | None = None


class EarlierTrip(Schema, frozen=True):
    """Someone else's driving, played through the same unit to give a log to read."""

    steps: Annotated[tuple[TripStep, ...], msgspec.Meta(min_length=1, max_length=500)]
    speed_kmh: SpeedKmh = 0
    clock: TimeOfDay = "03:00"
    date: Date = ""

    def __post_init__(self) -> None:
        _check_date(self.date)


class Scenario(Schema, frozen=True):
    profile: ProfileName = "electric"
    times: Times = Times()
    speed_kmh: SpeedKmh = 0
    # For a moving train. By default, the lowest notch that keeps its speed up.
    notch: Notch | None = None
    brake_applied: bool = False
    cab: CabNumber = 1
    # The time of day on the recorder's clock at the start.
    clock: TimeOfDay = "09:00"
    line: LineAhead = LineAhead()
    faults: Annotated[tuple[ScriptedFault, ...], msgspec.Meta(max_length=100)] = ()
    earlier_trip: EarlierTrip | None = None
    # The date on the recorder's calendar at the start, as YYYY-MM-DD. Without it, none is stamped.
    date: Date = ""

    def __post_init__(self) -> None:
        _check_date(self.date)
        if self.notch and not self.speed_kmh:
            raise ValueError("`notch` needs a `speed_kmh`: a standing train starts at `off`")
