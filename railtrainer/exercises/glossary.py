"""Railway terms: library/glossary.toml for all simulators, and a file in each one's folder."""

import re
import tomllib
from functools import cache
from pathlib import Path

import msgspec
from django.utils.text import slugify

LIBRARY = Path(__file__).parent / "library"
GENERAL = ""


class Term(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    term: str
    meaning: str
    # Other spellings and forms. A plural with "s" needs no entry.
    also: tuple[str, ...] = ()
    british: str = ""
    american: str = ""
    indian: str = ""
    anchor: str = ""

    @property
    def equivalents(self) -> str:
        words = {"British": self.british, "American": self.american, "Indian": self.indian}
        return " ".join(f"{usage}: {word}." for usage, word in words.items() if word)


class Glossary:
    """Finds terms in a text. Where two have one spelling, the later one is meant."""

    def __init__(self, terms: list[Term]) -> None:
        self._terms = {word.lower(): each for each in terms for word in (each.term, *each.also)}
        words = "|".join(map(re.escape, sorted(self._terms, key=len, reverse=True)))
        self.pattern = re.compile(rf"(?<![\w-])({words})s?(?![\w-])", re.IGNORECASE | re.ASCII)

    def term_of(self, found: re.Match[str]) -> Term:
        return self._terms[found[1].lower()]


@cache
def terms_of(simulator: str) -> list[Term]:
    path = LIBRARY / simulator / "glossary.toml"
    listed = tomllib.loads(path.read_text("utf-8"))["terms"] if path.exists() else []
    named = [each | {"anchor": slugify(f"{simulator} {each['term']}")} for each in listed]
    return sorted(msgspec.convert(named, list[Term]), key=lambda each: each.term.casefold())


@cache
def glossary_for(simulator: str) -> Glossary:
    return Glossary(terms_of(GENERAL) + terms_of(simulator))
