"""Track circuits and switch machines: what the interlocking can sense, and what it can move."""

from collections.abc import Callable, Iterable
from functools import partial

from simulators.kernel.events import Panel
from simulators.kernel.timeline import Timeline
from simulators.nx.equipment.code_line.scan import Scan
from simulators.nx.track.layout import Lie
from simulators.nx.track.legs import LIES

PICK_UP_MS = 2000
FLICKER_MS = 1000
THROW_MS = 3000


class TrackCircuits:
    """A relay drops at once but picks up slowly, so a moment's loss of shunt is never believed."""

    def __init__(self, timeline: Timeline, scan: Scan, on_change: Callable[[str], None]) -> None:
        self._timeline = timeline
        self._scan = scan
        self._on_change = on_change
        # What the relays say, and which trains are really there.
        self.occupied: set[str] = set()
        self.trains: dict[str, list[str]] = {}
        # The circuits on which a wagon has been left.
        self.wagons: set[str] = set()
        self._failed: set[str] = set()
        self._flickering: set[str] = set()

    def enter(self, circuit: str, train: str) -> None:
        self.trains.setdefault(circuit, []).append(train)
        self._sense(circuit)

    def leave(self, circuit: str, train: str) -> None:
        self.trains[circuit].remove(train)
        if not self.trains[circuit]:
            del self.trains[circuit]
        self._sense(circuit)

    def fail(self, circuit: str, failed: bool) -> None:
        (self._failed.add if failed else self._failed.discard)(circuit)
        self._sense(circuit)

    def obstruct(self, circuit: str, obstructed: bool) -> None:
        (self.wagons.add if obstructed else self.wagons.discard)(circuit)
        self._sense(circuit)

    def flicker(self, circuit: str) -> None:
        """For a moment, the rails say the opposite of the truth."""
        if circuit not in self._flickering:
            self._flickering.add(circuit)
            self._sense(circuit)
            self._timeline.after(FLICKER_MS, f"flicker {circuit}", partial(self._steady, circuit))

    def _steady(self, circuit: str) -> None:
        self._flickering.discard(circuit)
        self._sense(circuit)

    def _sense(self, circuit: str) -> None:
        timer = f"pick up {circuit}"
        is_shunted = circuit in self.trains or circuit in self.wagons
        if circuit in self._failed or is_shunted != (circuit in self._flickering):
            self._timeline.cancel(timer)
            if circuit not in self.occupied:
                self._set(circuit, True)
        elif circuit in self.occupied:
            self._timeline.after(PICK_UP_MS, timer, partial(self._set, circuit, False))

    def _set(self, circuit: str, occupied: bool) -> None:
        (self.occupied.add if occupied else self.occupied.discard)(circuit)
        self._scan.indicate(("occupied", circuit), occupied)
        self._on_change(circuit)


class SwitchMachines:
    def __init__(
        self,
        timeline: Timeline,
        scan: Scan,
        shown: Panel,
        keys: Iterable[str],
        on_change: Callable[[], None],
    ) -> None:
        self._timeline = timeline
        self._scan = scan
        self._shown = shown
        self._on_change = on_change
        self.called: dict[str, Lie] = dict.fromkeys(keys, "normal")
        self.detected: dict[str, Lie | None] = dict(self.called)
        self.moving: set[str] = set()
        self._undetectable: dict[str, tuple[Lie, ...]] = {}

    def start_reversed(self, keys: Iterable[str]) -> None:
        for key in keys:
            self.called[key] = self.detected[key] = "reversed"

    def throw(self, key: str, lie: Lie) -> None:
        self.called[key] = lie
        self.moving.add(key)
        self._detect(key)
        self._timeline.after(THROW_MS, f"throw {key}", partial(self._arrive, key))

    def fail(self, key: str, lies: tuple[Lie, ...]) -> None:
        self._undetectable[key] = lies
        self._detect(key)

    def _arrive(self, key: str) -> None:
        self.moving.discard(key)
        self._detect(key)

    def _detect(self, key: str) -> None:
        lie, moving = self.called[key], key in self.moving
        self.detected[key] = None if moving or lie in self._undetectable.get(key, ()) else lie
        self._shown[f"field_switch_{key}"] = "moving" if moving else lie
        for each in LIES:
            self._scan.indicate((each, key), self.detected[key] == each)
        self._on_change()
