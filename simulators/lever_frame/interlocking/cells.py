"""Reading a table's cells. British: `3, 4`, `1 or 5`, `(3 w 2R)`. American: `27N 28R 27B`."""

import re
from collections.abc import Container, Iterable
from dataclasses import dataclass
from typing import Literal

from simulators.kernel.errors import InputError
from simulators.kernel.words import listed
from simulators.lever_frame.interlocking.table import Rule

Column = Literal["released_by", "locks_normal", "locks_both_ways"]
# The letter that may follow a lever in each British column.
SUFFIXES: dict[Column, str] = {"released_by": "R", "locks_normal": "N", "locks_both_ways": "B"}

MOST_ALTERNATIVES = 100
NOTHING = {"", "-", "--", "\N{EN DASH}", "\N{EM DASH}", "nil", "none", "n/a", "na", "null"}
WHEN = re.compile(r"(?<![a-z])(?:when|with|w)(?![a-z])\.?")
OR = re.compile(r"(?<![a-z])or(?![a-z])")
AND = re.compile(r"[\s,;&+]+|(?<![a-z])and(?![a-z])")
BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
# Full Unicode normalising would also flatten a ringed number, which on some sheets means reversed.
FULL_WIDTH = {code + 0xFEE0: code for code in range(0x21, 0x7F)}


@dataclass(frozen=True)
class Entry:
    """All of `levers`, or any one of them if `either`, while the `when_` levers so stand."""

    levers: tuple[int, ...]
    either: bool = False
    when_normal: tuple[int, ...] = ()
    when_reversed: tuple[int, ...] = ()


def _folded(text: str) -> str:
    return text.translate(FULL_WIDTH).casefold()


def lever_number(text: str) -> int | None:
    found = re.fullmatch(r"'?([0-9]{1,9})(?:\.0*)?", _folded(text))
    return int(found[1]) if found else None


def british_rules(lever: int, column: Column, cell: str, levers: Container[int]) -> list[Rule]:
    rules = []
    for entry in read_entries(cell, SUFFIXES[column]):
        check_levers(lever, (*entry.levers, *entry.when_normal, *entry.when_reversed), levers)
        if entry.either and column != "released_by":
            raise InputError("“or” has a meaning only under “Released by”.")
        rules.append(
            Rule(
                lever,
                normal=entry.levers if column == "locks_normal" else (),
                reversed=entry.levers if column == "released_by" and not entry.either else (),
                both_ways=entry.levers if column == "locks_both_ways" else (),
                any_reversed=entry.levers if entry.either else (),
                when_normal=entry.when_normal,
                when_reversed=entry.when_reversed,
            )
        )
    return rules


def read_positions(cell: str, letters: str) -> dict[str, tuple[int, ...]]:
    """An American cell's levers, under each of the `letters` that its column allows."""
    found: dict[str, dict[int, None]] = {letter: {} for letter in letters}
    text = "" if cell.casefold() in NOTHING else _folded(cell)
    text = re.sub(r"(?<=[0-9])[\s-]*(n(ormal)?|r(eversed?)?|b(oth( ways)?)?)(?![a-z])", _tidy, text)
    for word in filter(None, AND.split(text)):
        number, letter = lever_number(word[:-1]), word[-1].upper()
        if number is None or letter not in found:
            raise InputError(
                f"“{word.upper():.40}” must be a lever with {listed(letters, 'or')} after it, "
                "as in 27N 28R."
            )
        found[letter][number] = None
    return {letter: tuple(numbers) for letter, numbers in found.items()}


def _tidy(position: re.Match[str]) -> str:
    return f"{position[1][0]} "


def check_levers(lever: int, named: Iterable[int], levers: Container[int]) -> None:
    for number in named:
        if number not in levers:
            raise InputError(f"there is no lever {number} in the table.")
        if number == lever:
            raise InputError(f"lever {number} cannot lock or release itself.")


def read_entries(cell: str, suffix: str) -> list[Entry]:
    """`suffix` is the letter that may follow a lever in this column: N, R or B."""
    text = _folded(cell)
    if text in NOTHING:
        return []
    # Drawing offices part levers with full stops. "3.1" alone may be a spreadsheet's "3,10".
    text = re.sub(r"[0-9]+(\.[0-9]+){2,}", lambda run: run[0].replace(".", ","), text)
    text = re.sub(r"(?<=[0-9nrb)])\.(?=\s|$|\()", ",", text)
    text = re.sub(r"(?<=[0-9]) (?=[nrb](?![a-z]))", "", text)
    groups = BRACKETED.findall(text)
    loose = BRACKETED.sub(",", text)
    if re.search(r"[()\[\]]", loose):
        raise InputError("its brackets do not pair up, or one pair is inside another.")
    when = WHEN.search(loose)
    if when and (groups or re.search("[,;]", loose[: when.start()])):
        raise InputError(
            "it is not clear which levers the condition is for. Bracket them with it: (3 w 2R)."
        )
    return [entry for group in (loose, *groups) for entry in _read_group(group, suffix)]


def _read_group(text: str, suffix: str) -> list[Entry]:
    levers, *conditions = WHEN.split(text)
    if len(conditions) > 1:
        raise InputError("it has two conditions in one entry. Bracket each: (3 w 2R), (4 w 2N).")
    words = [word for word in AND.split(re.sub(r"\s*\|\s*", "|", OR.sub("|", levers))) if word]
    if conditions and not words:
        raise InputError("it has a condition but no lever before it.")
    lists = [tuple(dict.fromkeys(_lever(n, suffix) for n in word.split("|"))) for word in words]
    plain = tuple(dict.fromkeys(each[0] for each in lists if len(each) == 1))
    parts = [(plain, False)] if plain else []
    parts += [(each, True) for each in lists if len(each) > 1]
    whens = [_condition(each) for each in OR.split(conditions[0])] if conditions else [((), ())]
    if len(parts) * len(whens) > MOST_ALTERNATIVES:
        raise InputError(f"an entry can have {MOST_ALTERNATIVES} alternatives at most.")
    return [Entry(numbers, either, *when) for numbers, either in parts for when in whens]


def _lever(word: str, suffix: str) -> int:
    number = lever_number(word.removesuffix(suffix.casefold()))
    if number is None:
        what = f"“{word:.40}” is not a lever number" if word else "“or” needs a lever on each side"
        raise InputError(f"{what}. Write levers like this: 3, 4 or 5, (6 w 2R).")
    return number


def _condition(text: str) -> tuple[tuple[int, ...], tuple[int, ...]]:
    words = [word for word in AND.split(re.sub(r"(?<=\d) (?=[nr])", "", text)) if word]
    found = [re.fullmatch(r"([0-9]{1,9})(n|normal|r|reversed?)", word) for word in words]
    positions = [(int(each[1]), each[2][0]) for each in found if each]
    if not words or len(positions) < len(words):
        raise InputError(
            f"the condition “{text.strip():.40}” must give each lever with N or R, as in 2R."
        )
    return (
        tuple(number for number, letter in dict.fromkeys(positions) if letter == "n"),
        tuple(number for number, letter in dict.fromkeys(positions) if letter == "r"),
    )
