"""What can be done in the cab."""

from typing import Literal, get_args

from simulators.kernel.events import Action

CabNumber = Literal[1, 2]
Notch = Literal[1, 2, 3, 4]
BrakeLevel = Literal["light", "service", "emergency"]
FaultName = Literal["relay", "input", "watchdog", "valve"]
Holdable = Literal["pedal", "push_button", "horn", "sander", "p1_p2"]
NOTCHES: tuple[Notch, ...] = get_args(Notch)
BRAKE_LEVELS: tuple[BrakeLevel, ...] = get_args(BrakeLevel)


class DeskAction(Action, frozen=True, kw_only=True):
    """Each cab has its own desk. With no `cab`, it is the active one."""

    cab: CabNumber | None = None


class Press(DeskAction, frozen=True):
    """One of the four vigilance inputs, pressed and let go."""


class Pedal(Press, frozen=True, tag="pedal"):
    pass


class PushButton(Press, frozen=True, tag="push_button"):
    pass


class Horn(Press, frozen=True, tag="horn"):
    pass


class Sander(Press, frozen=True, tag="sander"):
    pass


class Hold(DeskAction, frozen=True, tag="hold"):
    """Press a control and keep it down. If `continued`, the press itself has been sent already."""

    control: Holdable
    continued: bool = False


class Release(DeskAction, frozen=True, tag="release"):
    control: Holdable


class Controller(DeskAction, frozen=True, tag="controller"):
    position: Literal["off", "power"]
    notch: Notch | None = None


class Brake(DeskAction, frozen=True, tag="brake"):
    applied: bool
    level: BrakeLevel | None = None


class Reset(DeskAction, frozen=True, tag="reset"):
    pass


class MenuKey(DeskAction, frozen=True, tag="menu_key"):
    key: Literal["p1", "p2"]


class Power(Action, frozen=True, tag="power"):
    """The circuit breaker of the unit's 110 V supply."""

    on: bool


class Bypass(Action, frozen=True, tag="bypass"):
    on: bool


class ChangeCab(Action, frozen=True, tag="change_cab"):
    cab: CabNumber


class Report(Action, frozen=True, tag="report"):
    """Tell control, by radio, of the last penalty, fault or bypass."""


class Inject(Action, frozen=True, tag="inject"):
    fault: FaultName


class Repair(Action, frozen=True, tag="repair"):
    fault: FaultName | None = None


DriverAction = (
    Pedal
    | PushButton
    | Horn
    | Sander
    | Hold
    | Release
    | Controller
    | Brake
    | Reset
    | MenuKey
    | Power
    | Bypass
    | ChangeCab
    | Report
)
