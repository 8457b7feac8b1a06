"""Which of a GTFS feed's services run on a date, and on the days before it."""

import re
from collections import defaultdict
from datetime import date, timedelta

from railtrainer.imports.timetable.gtfs.feed import Feed
from simulators.kernel.errors import InputError

WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
ADDED = "1"
# A train may have set out this many days before it calls at a station.
MOST_DAYS_BEFORE = 14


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
    running, first, last = services_up_to(feed, day)
    return {service for service, days in running.items() if 0 in days}, first, last


def services_up_to(feed: Feed, day: date | None) -> tuple[dict[str, set[int]], date, date]:
    """For each service, how many days before `day` it runs, with 0 for that day itself."""

    def dated(name: str, column: str, text: str) -> date:
        try:
            return read_date(text)
        except InputError as error:
            raise feed.error(name, column, str(error)) from None

    reach = range(min(MOST_DAYS_BEFORE + 1, day.toordinal())) if day else ()
    wanted = {day - timedelta(days=before): before for before in reach if day}
    running: defaultdict[str, set[int]] = defaultdict(set)
    covered: set[date] = set()
    if feed.has(name := "calendar.txt"):
        columns = ("service_id", "start_date", "end_date", *WEEKDAYS)
        for service, start, end, *weekdays in feed.rows(name, columns):
            first, last = dated(name, "start_date", start), dated(name, "end_date", end)
            covered |= {first, last}
            for when, before in wanted.items():
                if first <= when <= last and weekdays[when.weekday()] == "1":
                    running[service].add(before)
    if feed.has(name := "calendar_dates.txt"):
        days: dict[str, date] = {}
        for service, text, kind in feed.rows(name, ("service_id", "date", "exception_type")):
            when = days.get(text) or days.setdefault(text, dated(name, "date", text))
            if kind == ADDED:
                covered.add(when)
            if when in wanted:
                (running[service].add if kind == ADDED else running[service].discard)(wanted[when])
    if not covered:
        raise InputError("The feed has no days of service in calendar.txt or calendar_dates.txt.")
    return dict(running), min(covered), max(covered)
