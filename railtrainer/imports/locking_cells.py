"""The notation inside a British locking table's cells: `3, 4`, `1 or 5`, `(3 w 2R)`."""

import re
from dataclasses import dataclass

from simulators.kernel.errors import InputError

NOTHING = {"", "-", "--", "\N{EN DASH}", "\N{EM DASH}", "nil", "none", "n/a", "na", "null"}
WHEN = re.compile(r"(?<![a-z])(?:when|with|w)(?![a-z])\.?")
OR = re.compile(r"(?<![a-z])or(?![a-z])")
AND = re.compile(r"[\s,;&+]+|(?<![a-z])and(?![a-z])")
BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]")


@dataclass(frozen=True)
class Entry:
    """All of `levers`, or any one of them if `either`, while the `when_` levers so stand."""

    levers: tuple[int, ...]
    either: bool = False
    when_normal: tuple[int, ...] = ()
    when_reversed: tuple[int, ...] = ()


def lever_number(text: str) -> int | None:
    found = re.fullmatch(r"'?([0-9]{1,9})(?:\.0*)?", text)
    return int(found[1]) if found else None


def read_entries(cell: str, suffix: str) -> list[Entry]:
    """`suffix` is the letter that may follow a lever in this column: N, R or B."""
    text = cell.casefold()
    if text in NOTHING:
        return []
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
    lists = [tuple(_lever(each, suffix) for each in word.split("|")) for word in words]
    plain = tuple(each[0] for each in lists if len(each) == 1)
    parts = [(plain, False)] if plain else []
    parts += [(each, True) for each in lists if len(each) > 1]
    whens = [_condition(each) for each in OR.split(conditions[0])] if conditions else [((), ())]
    return [Entry(numbers, either, *when) for numbers, either in parts for when in whens]


def _lever(word: str, suffix: str) -> int:
    number = lever_number(word.removesuffix(suffix.casefold()))
    if number is None:
        what = f"“{word}” is not a lever number" if word else "“or” needs a lever on each side"
        raise InputError(f"{what}. Write levers like this: 3, 4 or 5, (6 w 2R).")
    return number


def _condition(text: str) -> tuple[tuple[int, ...], tuple[int, ...]]:
    words = [word for word in AND.split(re.sub(r"(?<=\d) (?=[nr])", "", text)) if word]
    found = [re.fullmatch(r"([0-9]{1,9})(n|normal|r|reversed?)", word) for word in words]
    positions = [(int(each[1]), each[2][0]) for each in found if each]
    if not words or len(positions) < len(words):
        raise InputError(
            f"the condition “{text.strip()}” must give each lever with N or R, as in 2R."
        )
    return (
        tuple(number for number, letter in positions if letter == "n"),
        tuple(number for number, letter in positions if letter == "r"),
    )
