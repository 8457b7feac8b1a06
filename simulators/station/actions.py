"""What can be done at the station."""

from typing import Annotated, Literal

import msgspec

from simulators.kernel.events import Action
from simulators.station.scenario import (
    DataLine,
    FaultName,
    Gain,
    HoldSeconds,
    LateSeconds,
    SensorName,
    VehicleName,
)
from simulators.station.trains.timetable import (
    Direction,
    Number,
    Platform,
)

Port = Annotated[int, msgspec.Meta(ge=0, le=0xFFFF)]
Byte = Annotated[int, msgspec.Meta(ge=0, le=0xFF)]


class Sensor(Action, frozen=True, tag="sensor"):
    """Press a sensor's switch and let it go."""

    # Written `name`, which every action already has as a property.
    sensor: SensorName = msgspec.field(name="name")


class Switch(Action, frozen=True, tag="switch"):
    """Hold a sensor's switch closed, or let it go."""

    sensor: SensorName = msgspec.field(name="name")
    closed: bool = True


class WritePort(Action, frozen=True, tag="write_port"):
    port: Port
    value: Byte


class ReadPort(Action, frozen=True, tag="read_port"):
    port: Port


class Program(Action, frozen=True, tag="program"):
    state: Literal["running", "stepping"]


class Step(Action, frozen=True, tag="step"):
    pass


class SetAmplifier(Action, frozen=True, tag="set_amplifier"):
    gain: Gain
    hold_s: HoldSeconds


class SendVehicle(Action, frozen=True, tag="send_vehicle"):
    """Run a vehicle over the piezo sensor. At a speed of 0 it stands on it."""

    vehicle: VehicleName
    speed_kmh: Annotated[int, msgspec.Meta(ge=0, le=160)]


class PutNext(Action, frozen=True, tag="put_next"):
    """Move a train to the head of the PC's list of arrivals for its direction."""

    train: Number


class CorrectLists(Action, frozen=True, tag="correct_lists"):
    """Look where the real trains are, and make the PC's lists say so."""


class Accept(Action, frozen=True, tag="accept"):
    train: Number


class Hold(Action, frozen=True, tag="hold"):
    train: Number


class Replatform(Action, frozen=True, tag="replatform"):
    train: Number
    platform: Platform


class Depart(Action, frozen=True, tag="depart"):
    train: Number


class Inject(Action, frozen=True, tag="inject"):
    fault: FaultName
    sensor: SensorName | None = None
    platform: Platform | None = None
    line: DataLine | None = None


class Repair(Action, frozen=True, tag="repair"):
    pass


class Delay(Action, frozen=True, tag="delay"):
    """Make late the next train of a direction that has not yet been offered."""

    direction: Direction
    by_s: LateSeconds = 360
