"""The dangers of working signals. They are judged in the field, where a control takes effect."""

from collections.abc import Callable, Iterable, Mapping

from simulators.kernel.motion import KMH
from simulators.kernel.timeline import Timeline
from simulators.nx import dangers
from simulators.nx.equipment.field.interlocking import Interlocking
from simulators.nx.equipment.field.route_lock import RouteLock
from simulators.nx.equipment.office.selection import Selection
from simulators.nx.trains.running import braking_m
from simulators.nx.trains.train import Train

# A train that is as slow as this, and as near to a signal, has all but stopped at it.
CRAWL_MPS = 10 * KMH
AT_SIGNAL_M = 20


class SignalWatch:
    def __init__(
        self,
        timeline: Timeline,
        field: Interlocking,
        selection: Selection,
        trains: Callable[[], Iterable[Train]],
    ) -> None:
        self._timeline = timeline
        self._field = field
        self._selection = selection
        self._names = selection.plan.names
        self._trains = trains
        # The trainee's call-ons that were given before any train was heading for their signals.
        self._given_ahead: dict[str, RouteLock] = {}

    def cancelled(self, signal: str, before: Mapping[str, RouteLock]) -> None:
        """The trainee's cancel has acted. `before` is what showed proceed until then."""
        was, now = before.get(signal), self._field.proceed.get(signal)
        if was is None or (now and now.call_on <= was.call_on):
            return
        for train in self._trains():
            room_m, speed_mps = train.room_to_m(signal, before), train.speed_mps
            if room_m is not None and speed_mps and braking_m(speed_mps) > room_m + 1:
                self._timeline.endanger(
                    dangers.SIGNAL_TAKEN_AWAY,
                    f"Signal {self._names[signal]} was put to stop when train {train.name} was "
                    f"running at {speed_mps / KMH:.0f} km/h. It needed "
                    f"{braking_m(speed_mps):.0f} m to stop, and had {max(room_m, 0):.0f} m.",
                )

    def called_on(self, lock: RouteLock) -> None:
        """The field has locked a call-on that the trainee asked for."""
        route = lock.route
        if wagon := next((each for each in route.needs if each in self._field.tracks.wagons), None):
            self._timeline.endanger(
                dangers.CALL_ON_TO_OBSTRUCTION,
                f"Call-on {route.label} was given while a wagon stood on track {wagon}.",
            )
            return
        coming = [each for each in self._trains() if each.legs[-1].signal == route.entrance]
        if not coming:
            self._given_ahead[route.entrance] = lock
        elif not any(map(_has_stopped_at_signal, coming)):
            train = min(coming, key=lambda each: each.to_signal_m)
            self._too_early(
                lock,
                f"was given when train {train.name} was {train.to_signal_m:.0f} m from the signal, "
                f"at {train.speed_mps / KMH:.0f} km/h",
            )

    def heading_for(self, train: str, place: str) -> None:
        lock = self._given_ahead.pop(place, None)
        if lock and self._field.proceed.get(place) is lock:
            self._too_early(lock, f"was already showing when train {train} began to approach it")

    def set_by_hand(self, lock: RouteLock) -> None:
        """The field has locked a route for a word that the office never checked."""
        route = lock.route
        collared = [
            x for x in (route.entrance, route.exit) if x in self._selection.collared_buttons
        ]
        if collared:
            button = self._names[collared[0]]
            self._timeline.endanger(
                dangers.COLLAR_BYPASSED,
                f"A code word set route {route.label} while {button} had a collar on.",
            )

    def _too_early(self, lock: RouteLock, when: str) -> None:
        occupied = [each for each in lock.route.needs if each in self._field.tracks.occupied]
        if occupied:
            self._timeline.endanger(
                dangers.EARLY_CALL_ON,
                f"Call-on {lock.route.label} {when}, and track {occupied[0]} showed occupied.",
            )


def _has_stopped_at_signal(train: Train) -> bool:
    return train.speed_mps <= CRAWL_MPS and train.to_signal_m <= AT_SIGNAL_M
