"""Comparing, searching and sorting people's names."""

import re
import unicodedata
from difflib import SequenceMatcher

from railtrainer.courses.models import Membership

SUFFIXES = {"jr", "sr", "ii", "iii", "iv", "phd"}
# How alike two spellings must be, from 0 to 1, to be worth a question.
ALIKE = 0.8


def plain(text: str) -> str:
    """Without case or the accents of European letters."""
    return re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text)).casefold()


def words_of(name: str) -> list[str]:
    return [word for word in re.split(r"[\s,.\-_]+", plain(name)) if word]


def is_the_same(one: str, other: str) -> bool:
    """The order of the words makes no difference."""
    return sorted(words_of(one)) == sorted(words_of(other))


def are_alike(one: str, other: str) -> bool:
    """Such as with a middle name left out, an initial, a short form or a typing mistake."""
    fewer, more = sorted((words_of(one), words_of(other)), key=len)
    shared = set(fewer) & set(more)
    rest = [word for word in more if word not in shared]
    is_short_form = (
        any(w.startswith(word) or word.startswith(w) for w in rest)
        for word in fewer
        if word not in shared
    )
    if not shared:
        return _likeness(one, other) >= ALIKE
    # A long surname in common must not make two different given names look alike.
    unshared = " ".join(word for word in fewer if word not in shared)
    return all(is_short_form) or _likeness(unshared, " ".join(rest)) >= ALIKE


def have_nothing_in_common(one: str, other: str) -> bool:
    return not set(words_of(one)) & set(words_of(other)) and _likeness(one, other) < 0.5


def by_surname(place: Membership) -> tuple[str, str]:
    words = [word for word in plain(place.name).split() if word.strip(".,") not in SUFFIXES]
    return plain(place.surname) or "".join(words[-1:]), plain(place.name)


def _likeness(one: str, other: str) -> float:
    first, second = (" ".join(sorted(words_of(name))) for name in (one, other))
    return SequenceMatcher(None, first, second).ratio()
