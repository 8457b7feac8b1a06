"""A train whose doors are open must be held by a brake."""

from simulators.kernel.events import Event
from simulators.vcd.assessor.listening import Handles, HeardTimeline
from simulators.vcd.dangers import DOORS_MOVED, DOORS_UNBRAKED
from simulators.vcd.equipment.cycles import SELF_TEST_S
from simulators.vcd.equipment.locomotive import Locomotive

# A driver may ease the brake off for a smooth stop, and then has this long to apply it again.
TIME_TO_BRAKE_S = 10


class DoorWatch:
    def __init__(self, timeline: HeardTimeline, loco: Locomotive, handles: Handles) -> None:
        self._timeline = timeline
        self._loco = loco
        self._handles = handles
        self._is_raised = False
        timeline.listen(self._brake_moved, "brake_moved")
        timeline.listen(self._look_later, "station_stop", "cycle_changed")
        timeline.listen(self._supply_switched, "power_switched")
        timeline.listen(self._moved, "left_early")

    def _brake_moved(self, event: Event) -> None:
        self._is_raised = False
        if not event.facts["applied"]:
            self._raise("The brake was released")

    def _look_later(self, event: Event) -> None:
        if self._loco.journey.calling_at and not self._timeline.is_set("doors"):
            self._timeline.after(TIME_TO_BRAKE_S * 1000, "doors", self._look)

    def _supply_switched(self, event: Event) -> None:
        """The unit lets go after its self-test. That is no smooth stop, so no time is allowed."""
        if event.facts["on"] and self._loco.journey.calling_at and not self._timeline.is_scripted:
            self._timeline.after(SELF_TEST_S * 1000 + 1, "doors", self._look)

    def _look(self) -> None:
        if self._loco.brake == "released" and not self._handles.set_by_script():
            self._raise("The train was left with no brake on")

    def _raise(self, what: str) -> None:
        station = self._loco.journey.calling_at
        if station and not self._loco.unit.brakes and not self._is_raised:
            self._is_raised = True
            account = f"{what} at {station.name}, while the doors were open."
            self._timeline.endanger(DOORS_UNBRAKED, account)

    def _moved(self, event: Event) -> None:
        if not self._handles.set_by_script():
            account = f"The train moved at {event.facts['station']} while the doors were open."
            self._timeline.endanger(DOORS_MOVED, account)
