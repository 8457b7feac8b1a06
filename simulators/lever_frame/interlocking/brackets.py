"""The “and”, “or”, “when” and brackets of a cell, and what they come to when multiplied out.

Neither “and” nor “or” goes first. Drawing offices differ on that, and a wrong guess would give a
frame less locking than its table has. So a cell that mixes them needs brackets.
"""

import re
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain, product
from math import prod
from typing import TypeVar

from simulators.kernel.errors import InputError

T = TypeVar("T", bound=Hashable)

DEEPEST_BRACKETS = 5
MOST_ALTERNATIVES = 100
WHEN = re.compile(r"(?<![a-z])(?:when|with|w)(?![a-z])\.?")
OR = re.compile(r"(?<![a-z])(?:and ?/ ?)?or(?![a-z])|\|+")
AND = re.compile(r"[\s,;&+]+|(?<![a-z])and(?![a-z])")
BRACKETED = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
TWO_CONDITIONS = "it has two conditions in one entry. Bracket each: (3 w 2R), (4 w 2N)."


@dataclass(frozen=True)
class Group:
    """All of `parts`, or any one of them if `either`. It applies only while `when` is so."""

    parts: tuple["Group | str", ...]
    either: bool = False
    when: "Group | None" = None

    @property
    def has_condition(self) -> bool:
        inner = (part for part in self.parts if isinstance(part, Group))
        return self.when is not None or any(part.has_condition for part in inner)


def read_brackets(text: str) -> Group:
    """`text` is in lower case, so a name with a capital can stand for a bracket that is read."""
    read: dict[str, Group] = {}

    def put_aside(found: re.Match[str]) -> str:
        name = f"G{len(read)}"
        read[name] = _group(found[1], read)
        if not read[name].parts:
            raise InputError("a pair of brackets has nothing in it.")
        return f" {name} "

    for _ in range(DEEPEST_BRACKETS):
        text = BRACKETED.sub(put_aside, text)
    if BRACKETED.search(text):
        raise InputError(f"brackets can be {DEEPEST_BRACKETS} deep at most.")
    if re.search(r"[()\[\]{}]", text):
        raise InputError("its brackets do not pair up.")
    whole = _group(text, read)
    if whole.when and len(whole.parts) > 1:
        raise InputError(
            "it is not clear which levers the condition is for. Put brackets round the condition "
            "and its levers: 3, (4 w 2R) or (3, 4 w 2R)."
        )
    return whole


def multiplied_out(
    part: Group | str, read_word: Callable[[str], T], *, either_inside: bool
) -> list[tuple[T, ...]]:
    """The same meaning with one level of brackets. Conditions are the caller's to deal with.

    With `either_inside`, every tuple is needed, and one word of a tuple is enough. Without it, one
    tuple is enough, and every word of that tuple is needed.
    """
    if isinstance(part, str):
        return [(read_word(part),)]
    inner = [multiplied_out(each, read_word, either_inside=either_inside) for each in part.parts]
    if part.either != either_inside:
        return list(chain(*inner))
    check_alternatives(prod(map(len, inner)))
    found: dict[frozenset[T], tuple[T, ...]] = {}
    for choice in product(*inner):
        words = tuple(dict.fromkeys(chain(*choice)))
        found.setdefault(frozenset(words), words)
    return [words for key, words in found.items() if not any(other < key for other in found)]


def check_alternatives(count: int) -> None:
    if count > MOST_ALTERNATIVES:
        raise InputError(
            f"an entry can have {MOST_ALTERNATIVES} alternatives at most, "
            "when its brackets are multiplied out."
        )


def gathered(lists: Sequence[tuple[int, ...]]) -> list[tuple[int, ...]]:
    """Undo `multiplied_out` for the first of these either-or lists, and those that came with it.

    (1, 3) and (2, 3) give (1, 2) and (3,), which is written “(1 and 2) or 3”.
    """
    first, near = lists[0], lists[:MOST_ALTERNATIVES]
    groups = [[lever] for lever in first]
    for other in near:
        if len(other) == len(first):
            differ = [place for place, lever in enumerate(other) if lever != first[place]]
            if len(differ) == 1:
                groups[differ[0]].append(other[differ[0]])
    count, levers = prod(map(len, groups)), list(chain(*groups))
    is_plain = count <= len(near) and len(set(levers)) == len(levers)
    if len(first) > 1 and is_plain and list(product(*groups)) == list(near[:count]):
        return [tuple(group) for group in groups]
    return [(lever,) for lever in first]


def _group(text: str, read: Mapping[str, Group]) -> Group:
    levers, *conditions = (_list(each, read) for each in WHEN.split(text))
    if not conditions:
        return levers
    if len(conditions) > 1 or conditions[0].has_condition:
        raise InputError(TWO_CONDITIONS)
    if not levers.parts:
        raise InputError("it has a condition but no lever before it.")
    if not conditions[0].parts:
        raise InputError("the condition must give each lever with N or R, as in 2R.")
    return replace(levers, when=conditions[0])


def _list(text: str, read: Mapping[str, Group]) -> Group:
    sides = [[word for word in AND.split(side) if word] for side in OR.split(text)]
    if len(sides) > 1:
        sides[0] = [word for word in sides[0] if word != "either"]
        if not all(sides):
            raise InputError("“or” needs a lever on each side.")
        if any(len(side) > 1 for side in sides):
            raise InputError(_brackets_needed(sides, read))
    return Group(tuple(read.get(word, word) for word in chain(*sides)), either=len(sides) > 1)


def _brackets_needed(sides: list[list[str]], read: Mapping[str, Group]) -> str:
    """Shows both meanings, with the cell's own levers if it has only a few."""
    if sum(len(word) + 1 for word in chain(*sides)) > 30:
        sides = [["1", "2"], ["3"]]
    sides = [["(…)" if word in read else word.upper() for word in side] for side in sides]
    runs = [[word] for word in sides[0]]
    for first, *rest in sides[1:]:
        runs[-1].append(first)
        runs += [[word] for word in rest]
    return (
        "“and” and “or” are mixed, so it has two meanings. Add brackets to say which you mean: "
        f"“{written(sides, 'or', 'and')}” or “{written(runs, 'and', 'or')}”. "
        "A comma, a space, & and + all mean “and”."
    )


def written(groups: Sequence[Sequence[object]], outside: str, inside: str) -> str:
    """Such as: (1 and 2) or 3."""
    texts = ((f" {inside} ".join(map(str, group)), len(group) > 1) for group in groups)
    return f" {outside} ".join(f"({text})" if is_several else text for text, is_several in texts)
