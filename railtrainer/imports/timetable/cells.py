"""The cells of a timetable, as people type them. Each reader raises InputError with the cause."""

import re
import unicodedata
from datetime import date

from railtrainer.imports.reading.tables import simplified
from simulators.kernel.errors import InputError
from simulators.station.trains.timetable import (
    DAY_S,
    LONGEST_NAME,
    LONGEST_NUMBER,
    LONGEST_PLATFORM,
    Direction,
)

DIRECTION_WORDS: dict[Direction, str] = {"up": "up|u", "down": "down|dn|dw|dwn|d"}
# No railway-wide rule makes one of these up, so whoever uses them is told how they were read.
COMPASS_WORDS: dict[Direction, str] = {
    "up": "(north|east|in)(bound)?|[ne]b?|0",
    "down": "(south|west|out)(bound)?|[sw]b?|1",
}
NON_STOP = re.compile(r"nonstop(ping)?|nostop|pass(es|ing)?|through|thru|runthrough|ns|nil|none")
# What stands in place of a time, where a train starts or ends.
NO_TIME = re.compile(
    r"|na|none|nil|null|source|src|start(s|ing)?|origin(ates|ating)?|first|begins?"
    r"|destination|dest|dstn|dst|ends?|last|term(inates|inating|inus)?|finish(es)?"
)
UNITS_S = {"h|hrs?|hours?": 3600, "m|mins?|minutes?|'": 60, 's|secs?|seconds?|"': 1}
DATE = re.compile(
    r"(?:(\d{4})[-/.](\d\d?)[-/.](\d\d?)|\d\d?[-/.]\d\d?[-/.](?:\d{4}|\d\d)),?[ t](?=\d)"
)
CLOCK = re.compile(r"(\d\d?)(?:(?:[:.,h]|(?=\d\d(?!\d)))(\d\d)(?:[:.](\d\d)(?:\.\d+)?)?|h)?")


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold().replace("\u2019", "'").strip()


def _label(text: str, what: str, longest: int) -> str:
    # A spreadsheet marks text with an apostrophe, and so does this product's own export.
    text = re.sub(r"^'(?=[=+\-@\d])", "", re.sub(r"^('\d+)'$", r"\1", " ".join(text.split())))
    if len(text) > longest:
        raise InputError(f"the {what} is over the limit of {longest} characters.")
    if re.search(r"[\x00-\x1f]", text):
        raise InputError(f"the {what} has a control character in it.")
    return text


def _listable(text: str, what: str, longest: int) -> str:
    text = _label(text, what, longest)
    if not text:
        raise InputError(f"the {what} is missing.")
    if "," in text:
        raise InputError(f"“{text}” has a comma. A train has one {what}.")
    return text


def train_name(text: str) -> str:
    return _label(text, "name", LONGEST_NAME)


def train_number(text: str) -> str:
    """A program that took the column for decimals writes 711 as 711.0."""
    return _listable(re.sub(r"^(\d+)\.0$", r"\1", text), "number", LONGEST_NUMBER)


def platform_name(text: str) -> str:
    """“Platform 03”, “PF 3” and “3.0” are all platform 3."""
    text = unicodedata.normalize("NFKC", text).strip()
    text = re.sub(r"(?i)^(platform|plat|pf|pl|track)[ .#-]*(no\.? ?)?(?=\d)|^'", "", text)
    if re.fullmatch(r"(?i)#[a-z/0]+[!?]?|nan|-?inf(inity)?", text):
        raise InputError(f"“{text}” is a spreadsheet's error, not a platform.")
    if re.fullmatch(r"(?i)\d(\.\d+)?e[+-]?0?\d", text):
        text = f"{float(text):g}"
    text = re.sub(r"^0*(\d+)([.,]0+)?$", r"\1", text)
    return _listable(text.upper() if re.match(r"\d", text) else text, "platform", LONGEST_PLATFORM)


def is_undecided(platform: str) -> bool:
    return simplified(platform) in ("", "na", "tba", "tbc", "tbd", "none", "null")


def direction_named(text: str, words: dict[Direction, str]) -> Direction | None:
    word = re.sub("(line|main|train)$", "", simplified(text))
    return next((way for way, pattern in words.items() if re.fullmatch(pattern, word)), None)


def direction_in_number(number: str) -> Direction | None:
    """139up and 145 Dn carry their own."""
    found = re.search(r"(?<![a-z])(?:(up)|dn|dw|down)\.?$|^(?:(up)|dn|down)\W*\d", number.lower())
    return None if found is None else "up" if found[1] or found[2] else "down"


def split_date(text: str) -> tuple[date | str | None, str]:
    """A cell's date, if it has one, and the rest. Only a date with its year first is read."""
    found = DATE.match(_plain(text))
    if found is None:
        return None, text
    rest = re.sub(r"(z|[+-]\d\d:?\d\d)$", "", _plain(text)[found.end() :])
    if not found[1]:
        return found[0].rstrip(", t"), rest
    if int(found[1]) <= 1900:
        # A workbook gives 24:55, unless it is formatted as a duration, as 0:55 on its first day.
        return None, f"{rest}+1" if (found[1], int(found[3])) == ("1900", 1) else rest
    try:
        return date(int(found[1]), int(found[2]), int(found[3])), rest
    except ValueError:
        raise InputError(f"“{text}” has a date that does not exist.") from None


def time_of_day(text: str) -> int:
    """Seconds after midnight, from 10:30, 10.30, 1030, 10h30, 10:30 pm, 24:55 and the like."""
    written = re.sub(r"\s|^'|'$|(hrs|hours|uhr)\.?$", "", _plain(text))
    if not written:
        raise InputError("the time is missing.")
    written = {"noon": "12:00", "12noon": "12:00", "midnight": "24:00"}.get(written, written)
    # A spreadsheet keeps a time as a fraction of a day, and 24:55 as a day and 55 minutes.
    if re.fullmatch(r"[01][.,]\d{3,}", written):
        return _within_service_day(round(float(written.replace(",", ".")) * DAY_S), text)
    if re.fullmatch(r"\d\d?[.,]\d", written):
        raise InputError(
            f"“{text}” could be hours and minutes with a 0 dropped, or a decimal. "
            "Write it with a colon, like 10:30."
        )
    next_day = re.search(r"^1day,|\(?\+1\)?$", written)
    written = written.replace(next_day[0], "") if next_day else written
    half = re.search(r"([ap])\.?m?\.?$", written)
    found = CLOCK.fullmatch(written[: half.start()] if half else written)
    if found is None:
        raise InputError(f"“{text:.40}” is not a time. Write it like 10:30 or 10:30:15.")
    hours, minutes, seconds = (int(part or 0) for part in found.groups())
    if found[2] is None and not half and not written.endswith("h"):
        raise InputError(f"“{text}” has no minutes. Write it like {hours}:00.")
    if minutes > 59 or seconds > 59 or (half and hours > 12 and (half[1] == "a" or hours > 23)):
        raise InputError(f"“{text}” is not a time on any clock.")
    if half:
        hours = hours % 12 + (12 if half[1] == "p" else 0)
    return _within_service_day(hours * 3600 + minutes * 60 + seconds + DAY_S * bool(next_day), text)


def _within_service_day(seconds: int, text: str) -> int:
    if seconds >= 2 * DAY_S:
        raise InputError(f"“{text}” is later than 47:59, where a timetable's day ends.")
    return seconds


def is_non_stop(text: str) -> bool:
    return bool(NON_STOP.fullmatch(simplified(text)) or re.fullmatch(r"[-\u2013\u2014]+", text))


def stands_for_no_time(text: str) -> bool:
    """A dash, or a word such as “Source” or “Ends here”."""
    word = re.sub("(here|station|stn)$", "", simplified(text))
    return bool(NO_TIME.fullmatch(word) and re.search(r"[\w\-\u2013\u2014]", text))


def is_zero_time(text: str) -> bool:
    """00:00:00 is midnight, but lists also put it where there is no time."""
    try:
        return text == "0" or time_of_day(text) == 0
    except InputError:
        return False


def stay_seconds(text: str, unit_s: int = 60) -> int:
    """From 3, 03min, 2,5, 90 s, 1 min 30 s, 0:03:00 or non-stop. `unit_s` is a bare number's."""
    if is_non_stop(text.strip()):
        return 0
    written = re.sub(r"\s|^'|\.$|\(?non-?stop\)?", "", _plain(text)).replace(",", ".")
    if not written:
        raise InputError("the stay is missing. Write 0 for a train that does not stop.")
    if re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", written):
        raise InputError(f"“{text}” could be a decimal or thousands. Write it like 2.5 or 150 s.")
    if found := re.fullmatch(r"(\d\d?):([0-5]\d):([0-5]\d)", written):
        seconds = float(int(found[1]) * 3600 + int(found[2]) * 60 + int(found[3]))
    elif re.fullmatch(r"0+:00", written):
        seconds = 0
    elif re.fullmatch(r"\d+:\d\d", written):
        raise InputError(
            f"“{text}” could be hours and minutes, or minutes and seconds. "
            "Write it like 3 min, 90 s or 0:03:00."
        )
    else:
        seconds = _amounts(written, unit_s, text)
    if seconds > DAY_S:
        raise InputError(f"“{text:.40}” is over the limit of 24 hours.")
    if 0 < seconds < 1:
        raise InputError(f"“{text:.40}” is less than a second. Write it like 3 min or 90 s.")
    return round(seconds)


def _amounts(written: str, unit_s: int, text: str) -> float:
    number = r"\+?(?:\d{1,9}(?:\.\d+)?|\.\d+)(?:e[+-]?0?\d)?"
    if re.fullmatch(number, written):
        return float(written) * unit_s
    parts = "".join(f"(?:({number})(?:{names}))?" for names in UNITS_S)
    found = re.fullmatch(parts, written)
    if found is None:
        raise InputError(f"“{text:.40}” is not a stay. Write it like 3, 90 s or non-stop.")
    amounts = zip(found.groups(), UNITS_S.values(), strict=True)
    return sum(float(amount or 0) * size_s for amount, size_s in amounts)
