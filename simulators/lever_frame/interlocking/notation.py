"""Writing a table out, in the British form or the American."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal

from simulators.kernel.words import listed
from simulators.lever_frame.interlocking.table import Lever, LockingTable, Rule

Form = Literal["british", "american"]
HEADINGS: dict[Form, tuple[str, ...]] = {
    "british": (
        "No",
        "Description",
        "Type",
        "Released by",
        "Locks normal",
        "Locks both ways",
        "Releases",
    ),
    "american": ("Lever", "Description", "Type", "When", "Locks"),
}
BRITISH_COLUMNS = ("released_by", "locks_normal", "locks_both_ways", "releases")


@dataclass(frozen=True)
class Entry:
    """Some of a British cell's text, and the rule that it is written for."""

    text: str
    rule: Rule


def british_entries(table: LockingTable) -> dict[int, dict[str, list[Entry]]]:
    cells: dict[int, dict[str, list[Entry]]] = {
        lever.number: {column: [] for column in BRITISH_COLUMNS} for lever in table.levers
    }
    for rule in table.rules:
        for column, text in (
            ("released_by", _joined(rule.reversed, ", ")),
            ("released_by", _joined(rule.any_reversed, " or ")),
            ("locks_normal", _joined(rule.normal, ", ")),
            ("locks_both_ways", _joined(rule.both_ways, ", ")),
        ):
            if text:
                cells[rule.lever][column].append(_entry(text, rule))
        for lever in dict.fromkeys(rule.reversed + rule.any_reversed):
            cells[lever]["releases"].append(_entry(str(rule.lever), rule))
    return cells


def cell_text(entries: Iterable[Entry]) -> str:
    return ", ".join(entry.text for entry in entries)


def american_rules(table: LockingTable) -> dict[int, list[Rule]]:
    """Each lever's rules, one for each set of conditions, with the unconditional one first."""
    grouped: dict[int, dict[tuple[tuple[int, ...], tuple[int, ...]], list[Rule]]]
    grouped = {lever.number: defaultdict(list) for lever in table.levers}
    for rule in table.rules:
        for part in _without_either_or(rule):
            when = (tuple(sorted(part.when_normal)), tuple(sorted(part.when_reversed)))
            grouped[rule.lever][when].append(part)
    return {
        lever: [
            Rule(
                lever,
                normal=tuple(sorted({n for part in parts for n in part.normal})),
                reversed=tuple(sorted({n for part in parts for n in part.reversed})),
                both_ways=tuple(sorted({n for part in parts for n in part.both_ways})),
                when_normal=when[0],
                when_reversed=when[1],
            )
            for when, parts in sorted(groups.items(), key=lambda group: any(group[0]))
        ]
        for lever, groups in grouped.items()
    }


def when_text(rule: Rule) -> str:
    return _positions(N=rule.when_normal, R=rule.when_reversed)


def locks_text(rule: Rule) -> str:
    return _positions(N=rule.normal, R=rule.reversed, B=rule.both_ways)


def in_order(table: LockingTable) -> list[Lever]:
    return sorted(table.levers, key=lambda lever: lever.number)


def rows(table: LockingTable, form: Form) -> list[list[str]]:
    """The table as it is printed, under `HEADINGS[form]`."""
    written = []
    british, american = british_entries(table), american_rules(table)
    for lever in in_order(table):
        start = [str(lever.number), lever.description, lever.type]
        if form == "british":
            written.append([*start, *map(cell_text, british[lever.number].values())])
            continue
        for rule in american[lever.number] or [Rule(lever.number)]:
            written.append([*start, when_text(rule), locks_text(rule)])
            start = ["", "", ""]
    return written


def in_words(rule: Rule) -> str:
    """Such as: 6 locks 29 normal when 15 is reversed."""
    parts = [
        template.format(listed(levers, conjunction))
        for template, levers, conjunction in (
            ("is released by {}", rule.reversed, "and"),
            ("is released by {}", rule.any_reversed, "or"),
            ("locks {} normal", rule.normal, "and"),
            ("locks {} both ways", rule.both_ways, "and"),
        )
        if levers
    ]
    when = [f"{n} is normal" for n in rule.when_normal]
    when += [f"{n} is reversed" for n in rule.when_reversed]
    return f"{rule.lever} {listed(parts)}{f' when {listed(when)}' if when else ''}"


def _without_either_or(rule: Rule) -> Iterator[Rule]:
    """The American form has no "or": released by 1 or 5 is "when 1N, locks 5R"."""
    if rule.normal or rule.reversed or rule.both_ways:
        yield rule
    if rule.any_reversed:
        *others, last = dict.fromkeys(rule.any_reversed)
        when_normal = tuple(dict.fromkeys((*rule.when_normal, *others)))
        yield Rule(
            rule.lever, reversed=(last,), when_normal=when_normal, when_reversed=rule.when_reversed
        )


def _joined(levers: Iterable[int], joiner: str) -> str:
    return joiner.join(map(str, levers))


def _entry(text: str, rule: Rule) -> Entry:
    return Entry(f"({text} w {when_text(rule)})" if rule.conditions else text, rule)


def _positions(**lettered: Iterable[int]) -> str:
    pairs = sorted((n, letter) for letter, levers in lettered.items() for n in levers)
    return " ".join(f"{n}{letter}" for n, letter in pairs)
