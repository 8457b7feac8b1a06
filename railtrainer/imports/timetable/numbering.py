"""Numbers for trains that a feed or a list does not tell apart."""

from collections import Counter
from collections.abc import Iterable

from msgspec.structs import replace

from railtrainer.imports.timetable.notes import Notes
from simulators.station.trains.timetable import LONGEST_NUMBER, Train


def with_own_numbers(trains: Iterable[Train], notes: Notes) -> list[Train]:
    used: set[str] = set()
    times: Counter[str] = Counter()
    numbered = []
    for train in trains:
        number = train.number
        while number in used:
            times[train.number] += 1
            ending = f"/{times[train.number] + 1}"
            number = train.number[: LONGEST_NUMBER - len(ending)] + ending
        used.add(number)
        numbered.append(replace(train, number=number))
        notes.add("a number already used has /2, /3 and so on added", number != train.number)
    return numbered
