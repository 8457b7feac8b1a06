"""What a stroke or a clear signal puts at risk, from where the trains are. It blames nobody."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from simulators.kernel.dangers import Danger
from simulators.kernel.motion import KMH
from simulators.kernel.timeline import Timeline
from simulators.lever_frame import dangers
from simulators.lever_frame.assessor.authority import Authority, authority_of
from simulators.lever_frame.equipment.electrics import Electrics
from simulators.lever_frame.interlocking.table import Position
from simulators.lever_frame.track.plan import Plan, Signal, Span
from simulators.lever_frame.track.route import Route, route_from
from simulators.lever_frame.trains.journey import Journey
from simulators.lever_frame.trains.traffic import Traffic

Mistake = tuple[Danger, int, str]


@dataclass(frozen=True)
class Hazard:
    danger: Danger
    lever: int
    train: str
    account: str

    @property
    def mistake(self) -> Mistake:
        """One signal that is clear towards one train is one mistake, however it is noticed."""
        is_in_the_way = self.danger in (dangers.CONFLICTING_MOVE, dangers.TRAIN_UNPROTECTED)
        return dangers.LINE_OCCUPIED if is_in_the_way else self.danger, self.lever, self.train


def _meet(some: Sequence[Span], others: Sequence[Span]) -> bool:
    return any(one.overlaps(other) for one in some for other in others)


class Hazards:
    def __init__(
        self, plan: Plan, traffic: Traffic, electrics: Electrics, timeline: Timeline
    ) -> None:
        self._plan = plan
        self._traffic = traffic
        self._electrics = electrics
        self._timeline = timeline

    def trains(self) -> Iterator[tuple[Journey, Authority]]:
        for journey in self._traffic.journeys.values():
            yield journey, authority_of(journey, self._plan, self._electrics)

    def of_points(self, lever: int, to: Position) -> Iterator[Hazard]:
        points = self._electrics.points[lever]
        if points.lie == to and not points.moving:
            return
        for journey, ahead in self.trains():
            is_on = journey.is_on_points(lever)
            # Trailing points that lie against a train are better put right than left.
            if is_on or any(t.lever == lever and by != t.leg(to) for t, by in ahead.turnouts):
                text = f"Points {lever} were moved {self._where(journey, is_on)}."
                yield Hazard(dangers.POINTS_MOVED, lever, journey.name, text)

    def of_unbolting(self, lever: int) -> Iterator[Hazard]:
        for turnout in (each for each in self._plan.turnouts if each.lock == lever):
            for journey, ahead in self.trains():
                is_on = journey.is_on_points(turnout.lever)
                if is_on or (turnout, turnout.toe) in ahead.turnouts:
                    where = self._where(journey, is_on)
                    text = f"Bolt {lever} was taken out of points {turnout.lever} {where}."
                    yield Hazard(dangers.POINTS_UNBOLTED, lever, journey.name, text)

    def of_freeing_gates(self, lever: int) -> Iterator[Hazard]:
        for road, crossing in self._plan.roads:
            if lever not in (crossing.gates, crossing.lock):
                continue
            is_lock = lever == crossing.lock
            danger = dangers.GATES_UNLOCKED if is_lock else dangers.GATES_OPEN
            for journey, ahead in self.trains():
                is_on = _meet([road], self._body(journey))
                if is_on or _meet([road], ahead.spans):
                    where = f"with {journey.name} on the road" if is_on else self._where(journey)
                    text = f"The gates were {'unlocked' if is_lock else 'opened'} {where}."
                    yield Hazard(danger, lever, journey.name, text)

    def in_the_way(self, signal: Signal) -> Iterator[Hazard]:
        """The trains that are on a clear signal's route, or are signalled over it from elsewhere.

        A shunt is driven on sight, so it may be sent towards a train on its own line.
        """
        route, number = self._route(signal), signal.lever
        needed = self._plan.fouled_by(route.spans)
        is_shunt = signal.kind == "shunt"
        if is_shunt:
            needed = needed[len(route.spans) :]
        for journey, ahead in self.trains():
            name = journey.name
            if _meet(needed, self._body(journey)):
                text = f"Signal {number} was cleared while {name} was on its route."
                yield Hazard(dangers.LINE_OCCUPIED, number, name, text)
            elif not ahead.passes(number) and (
                _meet(needed, ahead.spans) or (is_shunt and _runs_into(ahead, route))
            ):
                text = f"Signal {number} was cleared across the path of {self._named(journey)}."
                yield Hazard(dangers.CONFLICTING_MOVE, number, name, text)

    def unsecured(self, signal: Signal, train: str) -> Iterator[Hazard]:
        """What complete locking would not allow under a clear signal."""
        is_pulled, shown = self._electrics.is_pulled, f"Signal {signal.lever} was clear for {train}"
        if signal.kind == "distant":
            for lever in (each for each in signal.repeats if not is_pulled(each)):
                text = f"{shown}, with signal {lever} at danger."
                yield Hazard(dangers.FALSE_DISTANT, signal.lever, train, text)
            return
        route = self._route(signal)
        for turnout in route.turnouts if signal.kind == "stop" else ():
            is_facing = route.way_into(turnout).track.name == turnout.toe
            if is_facing and turnout.lock and not is_pulled(turnout.lock):
                text = f"{shown}, with points {turnout.lever} not bolted."
                yield Hazard(dangers.POINTS_UNBOLTED, turnout.lock, train, text)
        for crossing in (each for road, each in self._plan.roads if _meet([road], route.spans)):
            if not is_pulled(crossing.gates):
                text = f"{shown}, with the gates open to the road."
                yield Hazard(dangers.GATES_OPEN, crossing.gates, train, text)
            elif not is_pulled(crossing.lock):
                text = f"{shown}, with the gates not locked."
                yield Hazard(dangers.GATES_UNLOCKED, crossing.lock, train, text)

    def to_the_technician(self, signal: Signal, train: str) -> Iterator[Hazard]:
        points = self._electrics.faults.points_being_mended
        if points and points in dict(self._route(signal).points):
            text = (
                f"Signal {signal.lever} was cleared for {train}, with the technician at work on "
                f"points {points}."
            )
            yield Hazard(dangers.TECHNICIAN_AT_POINTS, points, "", text)

    def _route(self, signal: Signal) -> Route:
        return route_from(self._plan, signal, self._electrics.lies())

    def _body(self, journey: Journey) -> list[Span]:
        return journey.train.spans(self._timeline.now_ms)

    def _named(self, journey: Journey) -> str:
        if not journey.is_moving:
            return f"{journey.name}, which was free to move off"
        speed_kmh = journey.train.motion.at(self._timeline.now_ms).speed_mps / KMH
        return f"{journey.name}, which was running at {max(round(speed_kmh), 1)} km/h"

    def _where(self, journey: Journey, is_on: bool = False) -> str:
        return f"under {journey.name}" if is_on else f"in front of {self._named(journey)}"


def _runs_into(ahead: Authority, route: Route) -> bool:
    """Whether a train would meet a shunt at points on its route, and is not just ahead of it."""
    is_leading = bool(ahead.ways) and ahead.ways[0] in route.ways
    return not is_leading and any(turnout in route.turnouts for turnout, _ in ahead.turnouts)
