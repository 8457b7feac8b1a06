"""What the PC keeps about the station, whoever takes the decisions."""

from abc import ABC, abstractmethod
from collections.abc import Callable

from simulators.kernel.event_kinds import Data
from simulators.kernel.events import Refusal
from simulators.kernel.timeline import Timeline
from simulators.station.events import SENSOR_IGNORED
from simulators.station.scenario import SensorName
from simulators.station.trains.timetable import Direction, Train


class Controller(ABC):
    """Its lists hold what the sensors have told it, which need not be the truth."""

    def __init__(self, timeline: Timeline) -> None:
        self.timeline = timeline
        self.greens: set[SensorName] = set()
        self.busy: dict[str, Train] = {}
        self.waiting: list[Train] = []
        self.blocked: set[str] = set()
        # The platform that each line's points lead to.
        self.points: dict[Direction, str] = {}
        # The lines on which an admitted train has had to wait for another train's route.
        self.kept_waiting: set[Direction] = set()
        # Called when `greens` may have changed outside an interrupt's service.
        self.on_change: Callable[[], None] = lambda: None
        self.on_platform_cleared: Callable[[], None] = lambda: None

    def unaccounted(self, sensor: SensorName) -> Refusal | None:
        """Why no train could have worked this sensor now, if none could."""
        no_train = self.no_train_for(sensor)
        if no_train is None:
            return None
        return Refusal("no_train", *SENSOR_IGNORED.words(no_train), facts={"sensor": sensor})

    def no_train_for(self, sensor: SensorName) -> Data | None:
        """The same answer, as the data of a `sensor_ignored` event.

        A subclass overrides this, or overrides `unaccounted` to answer in its own words.
        """
        return None

    def train_entered(self, direction: Direction) -> None:
        """A real train has passed an arrival signal."""
        self.kept_waiting.discard(direction)

    @abstractmethod
    def serve(self, sensor: SensorName) -> None:
        """Run the routine for a sensor that a train accounts for."""

    @abstractmethod
    def may_leave(self, train: Train, platform: str) -> bool:
        """Whether a green departure signal is meant for this train."""

    @abstractmethod
    def reopened(self) -> None:
        """A platform is no longer blocked."""
