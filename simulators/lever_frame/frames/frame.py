"""A frame: its locking, and the railway that it works."""

from dataclasses import dataclass

from simulators.lever_frame.actions import SendTrain, TrainKind, Trip
from simulators.lever_frame.interlocking.cells import SUFFIXES, british_rules
from simulators.lever_frame.interlocking.table import Lever, LeverType, LockingTable
from simulators.lever_frame.track.plan import Plan


@dataclass(frozen=True)
class Frame:
    table: LockingTable
    plan: Plan | None = None
    # The trains that free play offers, each with the words on its button.
    services: tuple[tuple[str, SendTrain], ...] = ()


def british(name: str, *rows: tuple[int, LeverType, str, str, str, str]) -> LockingTable:
    """Each row is: No, Type, Description, Released by, Locks normal, Locks both ways."""
    numbers = {row[0] for row in rows}
    rules = (
        rule
        for row in rows
        for column, cell in zip(SUFFIXES, row[3:], strict=True)
        for rule in british_rules(row[0], column, cell, numbers)
    )
    return LockingTable(tuple(Lever(*row[:3]) for row in rows), tuple(rules), name)


def through(start: str, end: str, kind: TrainKind = "passenger") -> tuple[str, SendTrain]:
    return f"{kind.capitalize()} from {start} to {end}", SendTrain(start, (Trip(end),), kind)
