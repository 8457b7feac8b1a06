"""How the trainee treats the unit: its warnings, its reset, its supply and its bypass."""

from simulators.kernel.dangers import Danger
from simulators.kernel.events import Event
from simulators.vcd import dangers
from simulators.vcd.assessor.listening import Handles, HeardTimeline
from simulators.vcd.equipment.locomotive import Locomotive


class UnitWatch:
    def __init__(self, timeline: HeardTimeline, loco: Locomotive, handles: Handles) -> None:
        self._timeline = timeline
        self._loco = loco
        self._handles = handles
        self._owes_report = False
        # Only a warning that ran out gives this event. A fault's brake does not.
        timeline.listen(self._penalty, "penalty")
        timeline.listen(self._reset, "reset")
        timeline.listen(self._supply_switched, "power_switched")
        timeline.listen(self._bypassed, "bypassed")
        timeline.listen(self._owe_nothing, "reported", "bypass_ended")
        timeline.listen(self._started, "train_started")

    def danger_left(self) -> tuple[Danger, str] | None:
        if self._owes_report:
            return dangers.BYPASS_UNREPORTED, "The unit is bypassed, and control has not been told."
        return None

    def _penalty(self, event: Event) -> None:
        account = f"The lamp and the buzzer got no answer, {self._train_was()}."
        self._timeline.endanger(dangers.PENALTY, account)

    def _reset(self, event: Event) -> None:
        self._check_own_brake("reset")

    def _supply_switched(self, event: Event) -> None:
        # In bypass the valve has another feed, so the switch does nothing to the train.
        if not event.facts["on"] and self._loco.train.is_moving and not self._loco.unit.bypassed:
            account = f"The supply was switched off {self._train_was()}."
            self._timeline.endanger(dangers.SUPPLY_CUT, account)

    def _bypassed(self, event: Event) -> None:
        timeline = self._timeline
        self._owes_report = not timeline.is_scripted
        if event.facts["healthy"]:
            timeline.endanger(
                dangers.BYPASSED_HEALTHY, "The unit was bypassed although it had no fault."
            )
        elif not event.facts["reset_tried"]:
            account = "No reset had been tried after the fault cycle, with the controller off."
            timeline.endanger(dangers.BYPASSED_UNTRIED, account)
        if self._loco.unit.brakes:
            self._check_own_brake("bypassed")

    def _owe_nothing(self, event: Event) -> None:
        self._owes_report = False

    def _started(self, event: Event) -> None:
        if self._owes_report and not self._handles.set_by_script():
            self._owes_report = False
            account = "The train moved off with the unit bypassed, before control was told of that."
            self._timeline.endanger(dangers.BYPASS_UNREPORTED, account)

    def _check_own_brake(self, done: str) -> None:
        if self._loco.brake == "released":
            account = f"The unit was {done} {self._train_was()} and the driver's brake released."
            self._timeline.endanger(dangers.FREED_UNBRAKED, account)

    def _train_was(self) -> str:
        train = self._loco.train
        return (
            f"with the train at {f'{train.speed_kmh:.0f} km/h' if train.is_moving else 'a stand'}"
        )
