"""One thing to do, and the words for it."""

from typing import NamedTuple

from simulators.block import actions, events
from simulators.block.calls import words_of
from simulators.kernel.events import Action


class Duty(NamedTuple):
    # A name from `events.DUTIES`.
    name: str
    # The next action that it needs.
    action: Action
    train: str = ""
    # The neighbour that it concerns.
    box: str = ""
    # It is good practice, but nothing waits for it.
    is_optional: bool = False

    def hint(self) -> str:
        return f"{events.duty_text(self.name, self.box, self.train)}. {self._how()}"

    def _how(self) -> str:
        box = self.box
        match self.action:
            case actions.Ring(_, "1") if self.name != "answer":
                return f"First call attention: ring 1 to {box}, and wait for the answer."
            case actions.Ring(_, code):
                return f"Ring {code} to {box}."
            case actions.Say(_, message, train, number):
                return f"Telephone {box}, and say: “{words_of(message, train, number)}”"
            case actions.ReadBack(_, message, train, number):
                return f"On the telephone, read back: “{words_of(message, train, number)}”"
            case actions.Turn(_, to):
                return f"Turn the instrument for {box} to {events.POSITIONS[to]}."
            case actions.Pull(lever):
                return f"Pull lever {lever}."
            case actions.Replace(lever):
                return f"Put lever {lever} back."
            case actions.DropCatch(lever):
                return f"Let go of catch handle {lever}."
        return _BUTTONS[self.action.name].format(box=box)


_BUTTONS = {
    "wind_release": "Press “Wind release” on the instrument for {box}.",
    "release_token": "Press “Release” on the token instrument for {box}.",
    "withdraw_token": "Press “Take out” on the token instrument for {box}.",
    "restore_token": "Press “Put away” on the token instrument for {box}.",
    "authorise": "Under Drivers, tell the driver to pass the starter at danger.",
    "examine": "Under Drivers, have the train examined.",
}
