"""Which of a GTFS feed's services run on a date."""

import re
from datetime import date

from railtrainer.imports.timetable.gtfs.feed import Feed
from simulators.kernel.errors import InputError

WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
ADDED = "1"


def read_date(text: str) -> date:
    """2017-07-26 or 20170726. With the year last, day and month could be either way round."""
    found = re.fullmatch(r"(\d{4})(?:(\d\d)(\d\d)|[-/.](\d\d?)[-/.](\d\d?))", text.strip())
    try:
        if found:
            return date(*(int(part) for part in found.groups() if part))
    except ValueError:
        pass
    raise InputError(f"“{text:.40}” is not a date. Write it with the year first: 2025-03-01.")


def services_on(feed: Feed, day: date | None) -> tuple[set[str], date, date]:
    """The services that run that day, and the first and last days that the feed covers."""

    def dated(name: str, column: str, text: str) -> date:
        try:
            return read_date(text)
        except InputError as error:
            raise feed.error(name, column, str(error)) from None

    running: set[str] = set()
    covered: set[date] = set()
    if feed.has(name := "calendar.txt"):
        columns = ("service_id", "start_date", "end_date", *WEEKDAYS)
        for service, start, end, *weekdays in feed.rows(name, columns):
            first, last = dated(name, "start_date", start), dated(name, "end_date", end)
            covered |= {first, last}
            if day and first <= day <= last and weekdays[day.weekday()] == "1":
                running.add(service)
    if feed.has(name := "calendar_dates.txt"):
        days: dict[str, date] = {}
        for service, text, kind in feed.rows(name, ("service_id", "date", "exception_type")):
            when = days.get(text) or days.setdefault(text, dated(name, "date", text))
            if kind == ADDED:
                covered.add(when)
            if when == day:
                (running.add if kind == ADDED else running.discard)(service)
    if not covered:
        raise InputError("The feed has no days of service in calendar.txt or calendar_dates.txt.")
    return running, min(covered), max(covered)
