"""What an exercise sets up at the station."""

from typing import Annotated, Literal

import msgspec

from simulators.kernel.events import Name, Schema, Seconds
from simulators.station.trains.timetable import (
    MOST_PLATFORMS,
    MOST_TRAINS,
    Direction,
    Number,
    Platform,
    TimeOfDay,
    Trains,
)

# Each names a sensor and its signal. In this order they are IR0 to IR3, and bits 7 to 0.
SensorName = Literal["arrival_up", "arrival_down", "departure_up", "departure_down"]
SENSORS: tuple[SensorName, ...] = ("arrival_up", "arrival_down", "departure_up", "departure_down")
ARRIVAL: dict[Direction, SensorName] = {"up": "arrival_up", "down": "arrival_down"}
DEPARTURE: dict[Direction, SensorName] = {"up": "departure_up", "down": "departure_down"}

FaultName = Literal[
    "platform_blocked",
    "sensor_failed",
    "bounce",
    "wrong_mask",
    "missing_eoi",
    "left_in_service",
    "data_line_low",
    "data_line_high",
    "enable_broken",
    "direction_broken",
]
DataLine = Annotated[int, msgspec.Meta(ge=0, le=7)]
VehicleName = Literal["railcar", "locomotive", "other_line"]
Gain = Annotated[int, msgspec.Meta(ge=1, le=10_000)]
HoldSeconds = Annotated[float, msgspec.Meta(ge=0, le=30)]
LateSeconds = Annotated[int, msgspec.Meta(ge=1, le=6 * 3600)]


def direction_of(sensor: SensorName) -> Direction:
    return "up" if sensor.endswith("up") else "down"


def spoken(sensor: SensorName) -> str:
    """`arrival_up` is the "up arrival" sensor, or signal."""
    return " ".join(reversed(sensor.split("_")))


class Late(Schema, frozen=True):
    train: Number
    by_s: LateSeconds


class ScriptedFault(Schema, frozen=True):
    fault: FaultName
    sensor: SensorName | None = None
    platform: Platform | None = None
    at_s: Seconds = 0
    for_s: Seconds | None = None
    line: DataLine | None = None


class PiezoSensor(Schema, frozen=True):
    sensor: SensorName = "arrival_up"
    # What the crystal gives for each tonne on an axle, before any charge has leaked away.
    mv_per_tonne: Annotated[float, msgspec.Meta(gt=0, le=100)] = 0.5
    # How its amplifier is set at the start.
    gain: Gain = 100
    hold_s: HoldSeconds = 0


class Scenario(Schema, frozen=True):
    timetable: str | Trains = "table-1"
    mode: Literal["automatic", "manual"] = "automatic"
    name: Name = "Station"
    # Whether trains run and work the sensors. In manual mode they always do.
    traffic: bool = False
    starts_at: TimeOfDay | None = None
    # Platforms besides those that the timetable names.
    platforms: Annotated[tuple[Platform, ...], msgspec.Meta(max_length=MOST_PLATFORMS)] = ()
    # With `none`, the student does the PC's work through the card's ports.
    program: Literal["running", "stepping", "none"] = "running"
    late: Annotated[tuple[Late, ...], msgspec.Meta(max_length=MOST_TRAINS)] = ()
    faults: Annotated[tuple[ScriptedFault, ...], msgspec.Meta(max_length=100)] = ()
    # Sensors that are out of use, which the program masks on purpose.
    masked: Annotated[tuple[SensorName, ...], msgspec.Meta(max_length=len(SENSORS))] = ()
    # A sensor that is a real one on a test track, as well as a switch.
    piezo: PiezoSensor | None = None
