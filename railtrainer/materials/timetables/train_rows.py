"""The table of trains that a timetable's page and a preview both show."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from railtrainer.web.formatting import duration
from simulators.station.trains.timetable import Train, clashes, platforms_of, short_time


@dataclass(frozen=True)
class TrainRow:
    train: Train
    clashes: list[str]
    booking_id: int | None

    @property
    def arrival(self) -> str:
        return short_time(self.train.arrival_s)

    @property
    def departure(self) -> str:
        return short_time(self.train.departure_s)

    @property
    def stay(self) -> str:
        return stay_text(self.train)


def stay_text(train: Train) -> str:
    return duration(train.stay_s) if train.stops else "non-stop"


def trains_context(trains: Sequence[Train], booking_ids: Sequence[int] = ()) -> dict[str, Any]:
    """What timetables/trains.html shows."""
    found = list(clashes(trains))
    texts = defaultdict(list)
    for clash in found:
        texts[clash.train].append(clash.text)
    ids = iter(booking_ids)
    return {
        "train_rows": [TrainRow(train, texts[train.number], next(ids, None)) for train in trains],
        "clashes": len(found),
        "platforms": platforms_of(trains),
    }
