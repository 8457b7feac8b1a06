"""What an NX exercise sets up."""

from typing import Annotated, Literal

import msgspec

from simulators.kernel.events import Name, Schema, Seconds
from simulators.nx.equipment.code_line.cable import Pair
from simulators.nx.track.layout import FASTEST_KMH, Layout, Lie, Speed, TrainLength, TrainName

MOST_TRAINS = 1000
MOST_TRAINS_AN_HOUR = 120

FaultName = Literal[
    "open_line",
    "noise",
    "dead_station",
    "lost_sync",
    "switch_failed",
    "track_failed",
    "track_flicker",
    "lamp_out",
]
# What the maintainer can be called to. A wagon is there from the start, so it cannot be injected.
Trouble = Literal[FaultName, "obstruction"]
TrainsAnHour = Annotated[int, msgspec.Meta(ge=0, le=MOST_TRAINS_AN_HOUR)]
# An id may be written as a number, since so many are.
Item = Name | int


class TrainOrder(Schema, frozen=True):
    """From one end to another. At a buffer it stands for `stay_s`, then goes `back_to` an end."""

    name: TrainName
    start: Item
    to: Item
    at_s: Seconds = 0
    back_to: Item | None = None
    stay_s: Seconds = 30
    length_m: TrainLength | None = None
    speed_kmh: Speed = FASTEST_KMH


class ScriptedFault(Schema, frozen=True):
    fault: FaultName
    item: Item | None = None
    position: Lie | None = None
    at_s: Seconds = 0


class Wagon(Schema, frozen=True):
    """It has been left on a track circuit, and stays until the maintainer has it removed."""

    track: Item


class Scenario(Schema, frozen=True):
    layout: str | Layout = "diamond-street"
    trains: Annotated[tuple[TrainOrder, ...], msgspec.Meta(max_length=MOST_TRAINS)] = ()
    # The layout's own services; or generated trains: the day of 337, or so many in every hour.
    traffic: Literal["day", "services"] | TrainsAnHour = 0
    clock: Annotated[str, msgspec.Meta(pattern=r"^([01]?[0-9]|2[0-3]):[0-5][0-9]$")] = "00:00"
    automatic: bool = False
    # Never less than the fastest train needs to stop.
    time_release_s: Annotated[float, msgspec.Meta(ge=30, le=900)] = 120
    repair_s: Annotated[float, msgspec.Meta(ge=1, le=3600)] = 60
    faults: Annotated[tuple[ScriptedFault, ...], msgspec.Meta(max_length=100)] = ()
    # The drawer that is open at the start.
    view: Literal["trains", "keys", "field", "controls", "scan"] = "trains"
    wagons: Annotated[tuple[Wagon, ...], msgspec.Meta(max_length=100)] = ()
    # The switches that lie reversed at the start. All others lie normal.
    reversed: Annotated[tuple[Item, ...], msgspec.Meta(max_length=1000)] = ()
    # The pair of wires that is in use at the start.
    pair: Pair = "main"
