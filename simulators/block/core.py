"""The two cores of block working: one box as its signaller has it, and the whole line."""

from collections.abc import Sequence
from typing import Any, get_args

from simulators.block import actions, events
from simulators.block.book import duties
from simulators.block.box import Box
from simulators.block.layout import ROADS
from simulators.block.panel import overview, shelf
from simulators.block.railway import Railway
from simulators.block.scenario import Scenario
from simulators.block.state_words import state_of
from simulators.kernel.core import Core, Holder, SharedCore
from simulators.kernel.errors import OutOfRangeError
from simulators.kernel.events import Action, Event, Panel, Refusal, Value
from simulators.lever_frame import actions as of_the_frame

# The overview's log has these, and anything alarming.
OVERHEARD = {"code_sent", "said", "train_starts", "train_seen", "train_held", "examined"}


class BoxCore(Core):
    def __init__(self, railway: Railway, box: Box) -> None:
        super().__init__(box.timeline)
        self.railway, self.box = railway, box

    def perform(self, action: Action) -> Refusal | None:
        if isinstance(action, actions.SendTrain | actions.Inject | actions.Repair):
            return self.railway.intervene(action)
        return self.railway.signallers[self.box.name].perform(action)

    def panel(self) -> Panel:
        return shelf.panel(self.box, self.railway.traffic.still_to_pass(self.box))

    def drawing(self) -> dict[str, Any]:
        return shelf.drawing(self.box, self.faults())

    def state(self) -> Panel:
        return self.panel() | state_of(self.box, self.railway.traffic.still_to_pass(self.box))

    def controls(self) -> Sequence[Action]:
        box = self.box
        found: list[Action] = [
            actions.Replace(n) if box.is_pulled(n) else actions.Pull(n)
            for n in box.frame.levers.locking.levers
        ]
        for side, end in box.ends.items():
            codes = ["1", end.heard or "1", *box.profile.meanings]
            found += [actions.Ring(side, code) for code in codes]
            if end.section.token:
                kinds = (actions.ReleaseToken, actions.WithdrawToken, actions.RestoreToken)
                found += [kind(side) for kind in kinds]
            else:
                found += [actions.Turn(side, to) for to in get_args(actions.Position)]
                found.append(actions.WindRelease(side))
            found += [actions.Tap(side), actions.Authorise(side), actions.Examine(side)]
        return found

    def under_way(self) -> str:
        state = state_of(self.box, self.railway.traffic.still_to_pass(self.box))
        if state["the_trains"] != "gone":
            return "A train on your list has not yet left your box."
        return "" if state["the_shelf"] == "normal" else "A section is still in use."

    def faults(self) -> dict[str, Action]:
        near = [self.box, *(end.far.box for end in self.box.ends.values())]
        return self.railway.faults_on_offer(near)

    def records(self) -> dict[str, list[list[Value]]]:
        return {"train-register": self.box.register.table()}

    def kept_waiting_ms(self) -> int:
        return self.railway.signallers[self.box.name].lateness.overdue_ms

    def hint(self) -> str:
        if duty := next(duties(self.box), None):
            return duty.hint()
        return "There is nothing to do at this moment. Watch and listen." * bool(self.under_way())

    def advice(self, refused: Action, refusal: Refusal) -> dict[str, Any]:
        if isinstance(refused, actions.Pull | actions.Replace | actions.LiftCatch):
            return self.box.frame.advice(of_the_frame.LiftCatch(refused.lever), refusal)
        return {}

    def pack_history(self) -> None:
        self.railway.pack_history()


def one_box(scenario: Scenario, seed: int) -> BoxCore:
    """A trainee works the scenario's `seat`, and the computer works the other boxes."""
    railway = Railway(scenario, seed)
    railway.signallers[railway.seat.name].hand_over("student")
    return BoxCore(railway, railway.seat)


class LineCore(SharedCore):
    def __init__(self, scenario: Scenario, seed: int) -> None:
        self.railway = railway = Railway(scenario, seed, self._overhear)
        super().__init__(railway.timeline)
        self.places = {name: BoxCore(railway, box) for name, box in railway.boxes.items()}
        self.seats = scenario.seats or scenario.boxes[1:-1] or scenario.boxes

    def hand_over(self, place: str, holder: Holder) -> None:
        self.timeline.record(events.SEAT_CHANGED, box=place, holder=holder)
        self.railway.signallers[place].hand_over(holder)

    def perform(self, action: Action) -> Refusal | None:
        if isinstance(action, actions.SendTrain | actions.Inject | actions.Repair):
            return self.railway.intervene(action)
        raise OutOfRangeError("That is done in a signal box. Take a seat first.")

    def panel(self) -> Panel:
        return overview.panel(self.railway)

    def drawing(self) -> dict[str, Any]:
        return overview.drawing(self.railway, self.faults())

    def controls(self) -> Sequence[Action]:
        return [actions.SendTrain(direction) for direction in ROADS]

    def faults(self) -> dict[str, Action]:
        return self.railway.faults_on_offer(self.railway.boxes.values())

    def pack_history(self) -> None:
        self.railway.pack_history()

    def _overhear(self, box: Box, event: Event) -> None:
        is_routine = event.kind in OVERHEARD and event.facts.get("meaning") != "attention"
        if not event.secret and (is_routine or event.tone != "plain") and event.tone != "good":
            self.railway.timeline.record(
                events.AT_BOX, box=box.name, told=event.text, mood=event.tone
            )
