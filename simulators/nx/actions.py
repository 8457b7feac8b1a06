"""What can be done in the tower."""

from typing import Annotated, Literal

import msgspec

from simulators.kernel.events import Action
from simulators.nx.equipment.code_line.cable import Pair
from simulators.nx.scenario import (
    FaultName,
    Item,
    Trouble,
)
from simulators.nx.track.layout import Lie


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


class HandSignal(Action, frozen=True, tag="hand_signal"):
    """Have the train that stands at a signal waved past it, as far as the next."""

    signal: Item
    to: Item


class SetBack(Action, frozen=True, tag="set_back"):
    """Have a standing train go back the way it came, as far as the first signal that faces it."""

    train: Item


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
