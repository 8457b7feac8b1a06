"""What an NX exercise sets up, and what can be done to it."""

from typing import Annotated, Literal

import msgspec

from simulators.kernel.events import Action, Name, Schema, Seconds
from simulators.nx.cable import Pair
from simulators.nx.layout import FASTEST_KMH, Layout, Lie, Speed, TrainLength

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
TrainName = Annotated[str, msgspec.Meta(min_length=1, max_length=12)]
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
    # Generated trains: the day of 337, or so many in every hour.
    traffic: Literal["day"] | Annotated[int, msgspec.Meta(ge=0, le=MOST_TRAINS_AN_HOUR)] = 0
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


class Entrance(Action, frozen=True, tag="entrance"):
    signal: Item
    call_on: bool = False


class Exit(Action, frozen=True, tag="exit"):
    # Not `at`, which is a script's time.
    to: Item


class Cancel(Action, frozen=True, tag="cancel"):
    signal: Item


class Fleet(Action, frozen=True, tag="fleet"):
    signal: Item
    on: bool = True


class Key(Action, frozen=True, tag="key"):
    switch: Item
    position: Literal["normal", "reversed", "centre"]


class Collar(Action, frozen=True, tag="collar"):
    """On a signal's knob or an exit button (`button`), or on a switch key (`switch`)."""

    button: Item | None = None
    switch: Item | None = None
    on: bool = True


class Resend(Action, frozen=True, tag="resend"):
    """Send again whatever the field has not been seen to do."""


class SelectPair(Action, frozen=True, tag="select_pair"):
    pair: Pair


class SendWord(Action, frozen=True, tag="send_word"):
    word: Annotated[str, msgspec.Meta(pattern=r"^ *(?:[01] *){16}\Z", max_length=40)]


class FlipControl(Action, frozen=True, tag="flip_control"):
    """Bits 1 to 16 are the direct word, and 17 to 32 its complement."""

    bit: Annotated[int, msgspec.Meta(ge=1, le=32)]


class FlipIndication(Action, frozen=True, tag="flip_indication"):
    station: int
    bit: Annotated[int, msgspec.Meta(ge=1, le=16)]


class Report(Action, frozen=True, tag="report"):
    """Call the maintainer to a fault."""

    fault: Trouble
    item: Item | None = None


class Inject(Action, frozen=True, tag="inject"):
    fault: FaultName
    item: Item | None = None
    position: Lie | None = None


class Repair(Action, frozen=True, tag="repair"):
    fault: Trouble | None = None
    item: Item | None = None


class SendTrain(Action, frozen=True, tag="send_train"):
    start: Item
    to: Item


class ClearLine(Action, frozen=True, tag="clear_line"):
    """Take every train off the layout."""


class Automatic(Action, frozen=True, tag="automatic"):
    on: bool = True
