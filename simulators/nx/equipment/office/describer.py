"""Train descriptions: which train is heading for which signal or end."""

from simulators.kernel.events import Panel


class Describer:
    def __init__(self, shown: Panel) -> None:
        self._shown = shown
        self.berths: dict[str, list[str]] = {}
        self._places: dict[str, str] = {}
        # Passings that wait for the scan, by station: the train, the signal, its next berth.
        self.unheard: dict[int, list[tuple[str, str, str]]] = {}
        self._latest: dict[str, str] = {}

    def put(self, train: str, place: str | None) -> None:
        """A neighbouring tower offers a train, or takes it."""
        if place:
            self._latest[train] = place
        else:
            self._latest.pop(train, None)
        self._move(train, place)

    def expect(self, station: int, train: str, signal: str, place: str) -> None:
        self._latest[train] = place
        self.unheard.setdefault(station, []).append((train, signal, place))

    def hear(self, station: int) -> list[str]:
        """Step the descriptions that waited for this station, and give the signals passed."""
        passings = self.unheard.pop(station, [])
        for train, _, _ in passings:
            if train in self._latest:
                self._move(train, self._latest[train])
        return [signal for _, signal, _ in passings]

    def _move(self, train: str, place: str | None) -> None:
        before = self._places.pop(train, None)
        if before:
            self.berths[before].remove(train)
        if place:
            self._places[train] = place
            self.berths.setdefault(place, []).append(train)
        for each in (before, place):
            if each and self.berths.get(each):
                self._shown[f"berth_{each}"] = " ".join(self.berths[each])
            elif each:
                self.berths.pop(each, None)
                self._shown.pop(f"berth_{each}", None)
