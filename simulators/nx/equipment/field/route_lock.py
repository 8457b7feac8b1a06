"""One route's hold on its track, and how a passing train gives that track back."""

from collections.abc import Container
from dataclasses import dataclass

from simulators.nx.equipment.field.lineside import FLICKER_MS, PICK_UP_MS
from simulators.nx.track.routes import Route

LONGEST_FLICKER_MS = FLICKER_MS + PICK_UP_MS


@dataclass(eq=False, slots=True)
class RouteLock:
    route: Route
    # The circuit in rear of the entrance signal.
    berth: str
    call_on: bool = False
    # A call-on over an occupied first circuit cannot see a train enter, only leave the berth.
    blind: bool = False
    # False once cancelled or used.
    wanted: bool = True
    # Whether the first circuit has ever shown occupied, so that a train may be inside.
    touched: bool = False
    entered_ms: int = 0
    passed: bool = False
    # How many circuits the train has reached in order, and how many are released behind it.
    reached: int = 0
    released: int = 0
    # For a hand move: the train. People on the ground release this lock, not the track circuits.
    hand_move: str = ""

    @property
    def held(self) -> tuple[str, ...]:
        return self.route.circuits[self.released :]

    def follow(self, occupied: Container[str], now_ms: int) -> None:
        """Note how far a train has gone. It takes two circuits, in order, to prove a passage."""
        circuits = self.route.circuits
        inside = circuits[0] in occupied
        self.touched |= inside
        if not self.reached and inside and self.berth in occupied:
            self.reached, self.entered_ms = 1, now_ms
        while (
            0 < self.reached < len(circuits)
            and circuits[self.reached] in occupied
            and circuits[self.reached - 1] in occupied
        ):
            self.reached += 1
        if self.reached and not self.passed:
            if inside:
                self.passed = self.berth not in occupied
            elif self.reached > 1 and not self.call_on:
                self.passed = True
            else:
                # Nothing is proved. After a flicker the signal may clear again; after more, not.
                self.reached = 0
                self.wanted &= self.blind or now_ms - self.entered_ms <= LONGEST_FLICKER_MS

    def releasable(self, occupied: Container[str], switched: Container[str]) -> int:
        """How many circuits may be released in all: those that the train has left, in order."""
        circuits, count = self.route.circuits, self.released
        if not self.passed:
            return count
        while count < self.reached - 1 and circuits[count] not in occupied:
            count += 1
        # A train may stand for long, or turn back, in a plain last circuit. Its presence is enough.
        if count == len(circuits) - 1 and self.reached == len(circuits):
            count += circuits[count] not in occupied or circuits[count] not in switched
        return count

    def releasable_by_time(self, occupied: Container[str]) -> int:
        """Time frees everything, except what lies ahead of a train that may be inside."""
        circuits = self.route.circuits
        places = range(self.released, len(circuits)) if self.touched else ()
        return next((place for place in places if circuits[place] in occupied), len(circuits))
