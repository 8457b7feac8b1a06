"""What can be done in a box on the line. A `side` is a neighbour, as the diagram shows it."""

from typing import Annotated, Literal

import msgspec

from simulators.block.profiles import Meaning, TrainClass
from simulators.kernel.events import Action, Name

Side = Literal["left", "right"]
# Down trains run from left to right.
Direction = Literal["down", "up"]
Position = Literal["normal", "line_clear", "train_on_line"]
FaultName = Literal[
    "no_tail_lamp",
    "door_open",
    "divided",
    "obstruction",
    "instruments_failed",
    "offers_too_soon",
    "forgets_line_clear",
    "forgets_entering",
]
Code = Annotated[str, msgspec.Meta(pattern=r"^[1-9]\d?(-[1-9]\d?){0,4}\Z")]
PrivateNumber = Annotated[int, msgspec.Meta(ge=1, le=999)]


class Pull(Action, frozen=True, tag="pull"):
    lever: int


class Replace(Action, frozen=True, tag="replace"):
    lever: int


class LiftCatch(Action, frozen=True, tag="lift_catch"):
    lever: int


class DropCatch(Action, frozen=True, tag="drop_catch"):
    lever: int


class Tap(Action, frozen=True, tag="tap"):
    """One beat on the bell. The times between the beats make the code."""

    side: Side


class Ring(Action, frozen=True, tag="ring"):
    """A whole code at once, such as "3-1"."""

    side: Side
    code: Code


class Turn(Action, frozen=True, tag="turn"):
    """Turn the instrument for trains that come from that side."""

    side: Side
    to: Position


class WindRelease(Action, frozen=True, tag="wind_release"):
    """Start the slow hand release of the Welwyn control."""

    side: Side


class Say(Action, frozen=True, tag="say"):
    """Give a set message by telephone."""

    side: Side
    message: Meaning
    train: Name | None = None
    number: PrivateNumber | None = None


class ReadBack(Action, frozen=True, tag="read_back"):
    """Repeat the message that the neighbour gave."""

    side: Side
    message: Meaning
    train: Name | None = None
    number: PrivateNumber | None = None


class ReleaseToken(Action, frozen=True, tag="release_token"):
    """Let the neighbour take a token out."""

    side: Side


class WithdrawToken(Action, frozen=True, tag="withdraw_token"):
    side: Side


class RestoreToken(Action, frozen=True, tag="restore_token"):
    """Put the token into this box's instrument."""

    side: Side


class Authorise(Action, frozen=True, tag="authorise"):
    """Tell the driver who stands at the starter for that side to pass it at danger."""

    side: Side


class Examine(Action, frozen=True, tag="examine"):
    """Have the train that stands at the starter for that side examined."""

    side: Side


class SendTrain(Action, frozen=True, tag="send_train"):
    """A train from one end of the line to the other."""

    direction: Direction = "down"
    train_class: TrainClass = 2


class Inject(Action, frozen=True, tag="inject"):
    """With no `box`, the fault is at the scenario's `seat`."""

    fault: FaultName
    box: Name | None = None
    line: Direction = "down"


class Repair(Action, frozen=True, tag="repair"):
    fault: FaultName | None = None
