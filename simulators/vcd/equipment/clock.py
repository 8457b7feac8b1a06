"""The recorder's clock and calendar. They start where the scenario says, and follow the run."""

import re
from calendar import monthrange

DAY_S = 86_400


def read_date(text: str) -> tuple[int, int, int]:
    """The year, month and day of `YYYY-MM-DD`. Raises ValueError if there is no such day."""
    if not re.fullmatch(r"[1-9][0-9]{3}-[0-9]{2}-[0-9]{2}", text):
        raise ValueError(
            f"`date` must give the year, month and day, as in 2025-03-14, not {text!r}"
        )
    year, month, day = map(int, text.split("-"))
    if not (1 <= month <= 12 and 1 <= day <= monthrange(year, month)[1]):
        raise ValueError(
            f"`date` is {text}, but there is no such day. The month comes before the day"
        )
    return year, month, day


class Clock:
    def __init__(self, time_of_day: str, date: str = "") -> None:
        hours, minutes, seconds = (*map(int, time_of_day.split(":")), 0)[:3]
        self._start_s = hours * 3600 + minutes * 60 + seconds
        self._start_date = read_date(date) if date else None

    @property
    def has_date(self) -> bool:
        return self._start_date is not None

    def time_at(self, at_ms: int) -> str:
        minutes, seconds = divmod(self._start_s + at_ms // 1000, 60)
        return f"{minutes // 60 % 24:02}:{minutes % 60:02}:{seconds:02}"

    def date_at(self, at_ms: int) -> str:
        """Empty if the calendar was never set."""
        if self._start_date is None:
            return ""
        year, month, day = self._start_date
        day += (self._start_s + at_ms // 1000) // DAY_S
        while day > (length := monthrange(year, month)[1]):
            year, month, day = year + month // 12, month % 12 + 1, day - length
        return f"{year:04}-{month:02}-{day:02}"
