"""A train's booking: its way, its stops, and what it does next at a buffer."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from simulators.kernel.errors import InputError
from simulators.kernel.events import to_ms
from simulators.nx.scenario import TrainOrder
from simulators.nx.track.calling import way_through
from simulators.nx.track.layout import BookedService, seconds_of
from simulators.nx.track.plan import Plan, Way
from simulators.nx.trains.timetable import can_turn
from simulators.nx.trains.train import Stop, Train


class Timetabled(TrainOrder, frozen=True):
    """An order for one of the layout's own services, in a run that began at `clock_s`."""

    clock_s: int = 0


class Entry(NamedTuple):
    booked: BookedService
    way: Way


@dataclass(eq=False)
class Service:
    """A train's booking, and how it is getting on."""

    order: TrainOrder
    start: str
    to: str
    back_to: str | None
    length_m: float
    # The booked way from `start` to `to`.
    way: Way
    due_ms: int
    booked_out_ms: int = 0
    train: Train | None = None
    astray: bool = False
    stops: tuple[Stop, ...] = ()
    has_arrived: bool = False
    # It has been sent back, and is not yet facing a way to its booked end again.
    is_set_back: bool = False

    @property
    def name(self) -> str:
        return self.order.name

    def way_on(self, plan: Plan, place: str) -> Way:
        """From a signal: the booked way, or the best to the booked end, or the best to any end."""
        for index, route in enumerate(self.way[1:], 1):
            if route.entrance == place:
                return self.way[index:]
        ends = plan.ends_from(place) if place in plan.signals else {}
        to = next((end for end in (self.to, self.start, *ends) if end in ends), None)
        return plan.way_on(place, to) if to else ()


def book(plan: Plan, order: TrainOrder) -> Service:
    """Raises InputError if the layout does not allow the journey."""
    start, to = str(order.start), str(order.to)
    back_to = None if order.back_to is None else str(order.back_to)
    length_m = order.length_m or plan.layout.train_length_m
    if isinstance(order, Timetabled):
        booked, way = timetable_of(plan)[order.name]
        stops = tuple(
            Stop(call.track, to_ms(seconds_of(call.until) - order.clock_s) if call.until else 0)
            for call in booked.calls
            if call.stops
        )
        return Service(order, start, to, None, length_m, way, to_ms(order.at_s), stops=stops)
    way = plan.journey(start, to)
    if back_to:
        _check_turn(plan, order.name, to, length_m)
        plan.journey(to, back_to)
    return Service(order, start, to, back_to, length_m, way, to_ms(order.at_s))


def next_service(plan: Plan, service: Service) -> Service | None:
    """What the same train is booked to do after it has reached its buffer."""
    order = service.order
    if service.back_to:
        way = plan.journey(service.to, service.back_to)
        due_ms = max(service.booked_out_ms, service.due_ms) + to_ms(order.stay_s)
        return Service(order, service.to, service.back_to, None, service.length_m, way, due_ms)
    if isinstance(order, Timetabled) and (name := timetable_of(plan)[order.name].booked.forms):
        return book(plan, _order(timetable_of(plan)[name].booked, order.clock_s))
    return None


def own_trains(plan: Plan, clock_s: int) -> Iterator[TrainOrder]:
    """The layout's services from a time of day on, but for those that an earlier one forms."""
    to_come = [x.booked for x in timetable_of(plan).values() if seconds_of(x.booked.at) >= clock_s]
    formed = {each.forms for each in to_come}
    orders = (_order(each, clock_s) for each in to_come if each.name not in formed)
    return iter(sorted(orders, key=lambda order: order.at_s))


def _order(booked: BookedService, clock_s: int) -> Timetabled:
    return Timetabled(
        booked.name,
        booked.start,
        booked.to,
        max(seconds_of(booked.at) - clock_s, 0),
        length_m=booked.length_m,
        speed_kmh=booked.speed_kmh,
        clock_s=clock_s,
    )


@lru_cache(maxsize=32)
def timetable_of(plan: Plan) -> dict[str, Entry]:
    """The layout's services with their ways. Raises InputError, naming one that cannot run."""
    services = plan.layout.services
    for name, times in Counter(each.name for each in services).items():
        if times > 1:
            raise InputError(f"{times} services are named {name}.")
    entries = {each.name: Entry(each, _way_of(plan, each)) for each in services}
    formed: set[str] = set()
    for each in services:
        if each.forms is None:
            continue
        said = f"Service {each.name} forms {each.forms}"
        if each.forms not in entries:
            raise InputError(f"{said}, but there is no service with that name.")
        then = entries[each.forms].booked
        if each.forms in formed:
            raise InputError(f"{said}, and so does another service. Only one train can.")
        if then.start != each.to or seconds_of(then.at) <= seconds_of(each.at):
            raise InputError(f"{said}, so that must start at `{each.to}`, at a later time.")
        formed.add(each.forms)
        for turning in (each, then):
            _check_turn(plan, turning.name, each.to, turning.length_m or plan.layout.train_length_m)
    return entries


def _way_of(plan: Plan, service: BookedService) -> Way:
    said = f"Service {service.name}"
    if service.start not in plan.run_ins and service.start not in plan.signals:
        raise InputError(
            f"{said} cannot start at `{service.start}`. It needs a signal, "
            "or an end from which plain track leads to a signal."
        )
    wanted = tuple(frozenset({call.track}) for call in service.calls)
    found = way_through(plan, service.start, wanted, service.to)
    if found is None:
        raise InputError(f"{said} has no routes from `{service.start}` to the end `{service.to}`.")
    if None in found.passed:
        track = service.calls[found.passed.index(None)].track
        raise InputError(f"{said} cannot pass track `{track}` on its way to `{service.to}`.")
    return found.way


def _check_turn(plan: Plan, name: str, end: str, length_m: float) -> None:
    if not plan.ends[end].buffer or not can_turn(plan, end, length_m):
        raise InputError(
            f"Train {name} cannot turn back at `{end}`: that needs a buffer, "
            "and room for the whole train behind a signal."
        )
