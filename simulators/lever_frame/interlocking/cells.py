"""Reading a table's cells. British: `3, 4`, `1 or 5`, `(3 w 2R)`. American: `27N 28R 27B`."""

import re
from collections.abc import Container, Iterable
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal

from simulators.kernel.errors import InputError
from simulators.kernel.words import listed
from simulators.lever_frame.interlocking.brackets import (
    AND,
    Group,
    check_alternatives,
    multiplied_out,
    read_brackets,
)
from simulators.lever_frame.interlocking.table import Rule

Column = Literal["released_by", "locks_normal", "locks_both_ways"]
# The levers that must stand normal, and those that must stand reversed.
Condition = tuple[tuple[int, ...], tuple[int, ...]]
# The letter that may follow a lever in each British column.
SUFFIXES: dict[Column, str] = {"released_by": "R", "locks_normal": "N", "locks_both_ways": "B"}

NOTHING = {"", "-", "--", "\N{EN DASH}", "\N{EM DASH}", "nil", "none", "n/a", "na", "null"}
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
    for word in filter(None, AND.split(_tidied(cell))):
        number, letter = lever_number(word[:-1]), word[-1].upper()
        if number is None or letter not in found:
            raise InputError(
                f"“{word.upper():.40}” must be a lever with {listed(letters, 'or')} after it, "
                "as in 27N 28R."
            )
        found[letter][number] = None
    return {letter: tuple(numbers) for letter, numbers in found.items()}


def read_when(cell: str) -> list[Condition]:
    """An American “When” cell, as conditions of which any one is enough."""
    alternatives = multiplied_out(_american(cell), str, either_inside=False)
    check_alternatives(len(alternatives))
    found = (read_positions(" ".join(words), "NR") for words in alternatives)
    return [(each["N"], each["R"]) for each in found]


def read_locks(lever: int, cell: str) -> list[Rule]:
    """An American “Locks” cell, as rules that have no condition yet."""
    needed = multiplied_out(_american(cell), str, either_inside=True)
    plain = read_positions(" ".join(words[0] for words in needed if len(words) == 1), "NRB")
    rules = [Rule(lever, plain["N"], plain["R"], plain["B"])] if any(plain.values()) else []
    for either in (read_positions(" ".join(words), "NRB") for words in needed if len(words) > 1):
        if either["N"] or either["B"]:
            raise InputError("“or” can join only levers that must be reversed, as in 1R or 5R.")
        rules.append(Rule(lever, any_reversed=either["R"]))
    return rules


def _american(cell: str) -> Group:
    group = read_brackets(_tidied(cell))
    if group.has_condition:
        raise InputError("an American table has no “w”. Put the condition alone under “When”.")
    return group


def _tidied(cell: str) -> str:
    """In lower case, with commas for full stops, and with “2 normal” as “2n”."""
    text = _folded(cell).replace("\N{IDEOGRAPHIC COMMA}", ",")
    if text in NOTHING:
        return ""
    # Drawing offices part levers with full stops. "3.1" alone may be a spreadsheet's "3,10".
    text = re.sub(r"(?<![0-9])[0-9]+(\.[0-9]+){2,}", lambda run: run[0].replace(".", ","), text)
    text = re.sub(r"(?<=[0-9nrb)])\.(?=\s|$|\()|(?<=\))\.", ",", text)
    position = r"(?<=[0-9])[\s-]*(n(ormal)?|r(eversed?)?|b(oth( ways)?)?)(?![a-z])"
    return re.sub(position, lambda found: f"{found[1][0]} ", text)


def check_levers(lever: int, named: Iterable[int], levers: Container[int]) -> None:
    for number in named:
        if number not in levers:
            raise InputError(f"there is no lever {number} in the table.")
        if number == lever:
            raise InputError(f"lever {number} cannot lock or release itself.")


def read_entries(cell: str, suffix: str) -> list[Entry]:
    """`suffix` is the letter that may follow a lever in this column: N, R or B."""
    return _entries(read_brackets(_tidied(cell)), suffix)


def _entries(part: Group | str, suffix: str) -> list[Entry]:
    if isinstance(part, str):
        return [Entry((_lever(part, suffix),))]
    if not part.either:
        found = [entry for each in part.parts for entry in _entries(each, suffix)]
    elif replace(part, when=None).has_condition:
        # Taken literally, “(3 w 2R) or (4 w 2N)” is always satisfied, and would lock nothing.
        raise InputError(
            "a condition on one side of “or” has two meanings. If each bracket applies in its own "
            "case, put a comma between them: (3 w 2R), (4 w 2N). If 3 and 2 together are one way "
            "to release the lever, write (3 and 2) or 4."
        )
    else:
        lists = multiplied_out(part, partial(_lever, suffix=suffix), either_inside=True)
        found = [Entry(levers, either=len(levers) > 1) for levers in lists]
    plain = _once(n for each in found if each == Entry(each.levers) for n in each.levers)
    entries = [Entry(plain)] if plain else []
    entries += [each for each in found if each != Entry(each.levers)]
    if part.when is None:
        return entries
    conditions = multiplied_out(part.when, _position, either_inside=False)
    check_alternatives(len(entries) * len(conditions))
    return [_only_when(entry, positions) for positions in conditions for entry in entries]


def _only_when(entry: Entry, positions: tuple[tuple[int, str], ...]) -> Entry:
    normal, pulled = ([n for n, letter in positions if letter == wanted] for wanted in "nr")
    return replace(
        entry,
        when_normal=_once((*entry.when_normal, *normal)),
        when_reversed=_once((*entry.when_reversed, *pulled)),
    )


def _once(levers: Iterable[int]) -> tuple[int, ...]:
    return tuple(dict.fromkeys(levers))


def _lever(word: str, suffix: str) -> int:
    number = lever_number(word.removesuffix(suffix.casefold()))
    if number is None:
        raise InputError(
            f"“{word:.40}” is not a lever number. Write levers like this: 3, (4 or 5), (6 w 2R)."
        )
    return number


def _position(word: str) -> tuple[int, str]:
    found = re.fullmatch(r"([0-9]{1,9})([nr])", word)
    if not found:
        raise InputError(f"the condition “{word:.40}” must give each lever with N or R, as in 2R.")
    return int(found[1]), found[2]
