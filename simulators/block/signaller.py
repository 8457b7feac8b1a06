"""Whoever works one box: taking their actions, and being the computer when nobody else is."""

from collections.abc import Callable, Iterator

from simulators.block import actions, calls, instruments, levers
from simulators.block.assessor.lateness import Lateness
from simulators.block.book import Duty, block_signals, duties
from simulators.block.box import Box, End
from simulators.block.faults import Faults
from simulators.kernel.core import Holder
from simulators.kernel.errors import OutOfRangeError
from simulators.kernel.events import Action, Refusal

# The computer takes this long over each thing that it does.
PACE_MS = 1500
# It waits this long before it touches a box that a person has left, as they may be straight back.
TAKE_OVER_MS = 10_000
# It notices by itself that it has forgotten to give Line Clear after this long.
REMEMBERS_MS = 90_000

ToDriver = Callable[[Box, actions.Authorise | actions.Examine], Refusal | None]


class Signaller:
    def __init__(self, box: Box, faults: Faults, to_driver: ToDriver) -> None:
        self.box = box
        self._faults = faults
        self._to_driver = to_driver
        self.lateness = Lateness(box)

    def perform(self, action: Action) -> Refusal | None:
        match action:
            case actions.Pull() | actions.Replace() | actions.LiftCatch() | actions.DropCatch():
                return levers.work(self.box, action)
            case actions.Authorise() | actions.Examine():
                return self._to_driver(self.box, action)
            case actions.Tap(side):
                return calls.tap(self._end(side))
            case actions.Ring(side, code):
                return calls.ring(self._end(side), code)
            case actions.Say(side):
                return calls.say(self._end(side), action)
            case actions.ReadBack(side):
                return calls.read_back(self._end(side), action)
            case actions.Turn(side, to):
                return instruments.turn(self._end(side), to)
            case actions.WindRelease(side):
                return instruments.wind_release(self._end(side))
            case actions.ReleaseToken(side):
                return instruments.release_token(self._end(side))
            case actions.WithdrawToken(side):
                return instruments.withdraw_token(self._end(side))
            case actions.RestoreToken(side):
                return instruments.restore_token(self._end(side))
        raise OutOfRangeError("That is not done in a signal box.")

    def hand_over(self, holder: Holder) -> None:
        box = self.box
        box.holder, box.timeline.is_covered = holder, holder != "student"
        box.timeline.cancel("think")
        self.lateness.review(())
        if holder == "computer":
            box.timeline.after(TAKE_OVER_MS, "think", self._think)
        self.look()

    def look(self) -> None:
        """Something has changed that may have brought a duty, or ended one."""
        box = self.box
        if box.holder == "student":
            self.lateness.review(list(duties(box)))
        elif box.holder == "computer" and not box.timeline.is_set("think"):
            box.timeline.after(PACE_MS, "think", self._think)

    def _end(self, side: actions.Side) -> End:
        if side not in self.box.ends:
            raise OutOfRangeError(f"{self.box.name} has no neighbour on the {side}.")
        return self.box.ends[side]

    def _think(self) -> None:
        for duty in self._with_mistakes() if self._faults else duties(self.box):
            if self.perform(duty.action) is None:
                return

    def _with_mistakes(self) -> Iterator[Duty]:
        box, faults = self.box, self._faults
        for end in box.ends.values():
            line, way_out, way_in = end.outbound, end.road_out.direction, end.road_in.direction
            if line.unsignalled and faults.use_up("forgets_entering", box, way_out):
                line.unsignalled = None
            if end.far.said and end.far.said.meaning == "check_instrument":
                faults.use_up("forgets_line_clear", box, way_in)
        for duty in duties(box):
            if not self._forgets(duty):
                yield duty
        for end in box.ends.values():
            way_out = end.road_out.direction
            if end.outbound.stage == "entered" and faults.has("offers_too_soon", box, way_out):
                for duty in block_signals.offer(end, too_soon=True):
                    if isinstance(duty.action, actions.Ring) and end.has_attention:
                        faults.use_up("offers_too_soon", box, way_out)
                    yield duty

    def _forgets(self, duty: Duty) -> bool:
        if duty.name != "line_clear" or not isinstance(duty.action, actions.Turn):
            return False
        box, way_in = self.box, self.box.ends[duty.action.side].road_in.direction
        if not self._faults.has("forgets_line_clear", box, way_in):
            return False

        def remember() -> None:
            self._faults.use_up("forgets_line_clear", box, way_in)

        if not box.timeline.is_set(f"remember {way_in}"):
            box.timeline.after(REMEMBERS_MS, f"remember {way_in}", remember)
        return True
