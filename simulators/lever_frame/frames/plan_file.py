"""A track plan apart from its table, as a user's file holds it."""

from collections.abc import Iterator
from itertools import islice
from typing import Annotated, Literal

import msgspec
from msgspec.structs import asdict

from simulators.lever_frame.actions import Trip
from simulators.lever_frame.frames.frame import Frame
from simulators.lever_frame.interlocking.table import LockingTable
from simulators.lever_frame.scenario import Service, WholeFrame
from simulators.lever_frame.track.plan import FARTHEST_M, Plan, PlanParts, Point, Way

MOST_SERVICES = 20
STAY_S = 15
ABOVE_SIGNALS_M = 80


class PlanFile(PlanParts, frozen=True):
    """With no `services`, free play offers the usual trains for the plan."""

    services: Annotated[tuple[Service, ...], msgspec.Meta(max_length=MOST_SERVICES)] = ()
    format: Literal[1] = 1

    @property
    def parts(self) -> PlanParts:
        return PlanParts(**{name: getattr(self, name) for name in PlanParts.__struct_fields__})

    def with_table(self, table: LockingTable) -> WholeFrame:
        return WholeFrame(table.levers, table.rules, table.name, self.parts, self.services)


def plan_file_of(frame: Frame) -> PlanFile | None:
    if frame.plan is None:
        return None
    services = tuple(Service(label, s.start, s.trips, s.kind) for label, s in frame.services)
    return PlanFile(**asdict(frame.plan), services=services)


def above_the_middle(plan: Plan) -> Point:
    """A spot for the frame's name that is clear of the signals."""
    xs, ys = zip(*(end for track in plan.tracks for end in (track.start, track.end)), strict=True)
    return round((min(xs) + max(xs)) / 2), max(round(min(ys)) - ABOVE_SIGNALS_M, -FARTHEST_M)


def usual_services(plan: Plan) -> tuple[Service, ...]:
    """A train from each entry to each exit that it can reach, and then one to each place."""
    entries = {end.name: plan.leaving(end.at)[0] for end in plan.ends if end.entry}
    through = [
        Service(f"Train from {start:.30} to {end:.30}", start, (Trip(end),))
        for start, way in entries.items()
        for end in _exits(plan, way)
    ]
    return tuple(islice((*through, *_stopping(plan, entries)), MOST_SERVICES))


def _stopping(plan: Plan, entries: dict[str, Way]) -> Iterator[Service]:
    """It goes on afterwards if it can, and otherwise turns back. Failing both, it stays."""
    for start, first in entries.items():
        for place in plan.places:
            if way := plan.way_to(first, 0, place.name):
                exits = [*_exits(plan, way), *_exits(plan, way.turned())]
                trips = (Trip(place.name, STAY_S), *map(Trip, exits[:1]))
                yield Service(f"Train from {start:.20} that stops {place.label:.35}", start, trips)


def _exits(plan: Plan, way: Way) -> list[str]:
    """A line that only brings trains in is no exit."""
    reached = (plan.way_to(way, 0, name) for name in dict.fromkeys(e.name for e in plan.ends))
    ends = (plan.end_at[last.far_end] for last in reached if last)
    return [end.name for end in ends if end.single_line or not end.entry]
