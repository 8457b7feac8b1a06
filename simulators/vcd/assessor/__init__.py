"""An assessor who rides in the cab, and judges the trainee's driving without touching anything.

Each watch listens to the run's ordinary events. An action's event comes before its effect, so a
watch sees the locomotive as the trainee found it.
"""

from simulators.kernel.dangers import Danger
from simulators.vcd.assessor.doors import DoorWatch
from simulators.vcd.assessor.habit import HabitWatch
from simulators.vcd.assessor.listening import Handles, HeardTimeline
from simulators.vcd.assessor.signals import SignalWatch
from simulators.vcd.assessor.speed import SpeedWatch
from simulators.vcd.assessor.unit import UnitWatch
from simulators.vcd.equipment.locomotive import Locomotive
from simulators.vcd.scenario import Scenario

__all__ = ["Assessor", "HeardTimeline"]


class Assessor:
    def __init__(self, timeline: HeardTimeline, loco: Locomotive, scenario: Scenario) -> None:
        handles = Handles(timeline, loco.train)
        DoorWatch(timeline, loco, handles)
        HabitWatch(timeline, loco)
        self._watches = (
            SpeedWatch(timeline, loco.train, handles, scenario),
            SignalWatch(timeline, loco, handles, scenario),
            UnitWatch(timeline, loco, handles),
        )

    def dangers_left(self) -> list[tuple[Danger, str]]:
        return [danger for watch in self._watches if (danger := watch.danger_left())]
