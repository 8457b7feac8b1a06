"""Writing a table out, in the British form or the American."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby
from math import prod
from typing import Literal

from msgspec.structs import replace

from simulators.kernel.words import listed
from simulators.lever_frame.interlocking.brackets import gathered, written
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
    releasing: dict[int, list[Rule]] = defaultdict(list)
    for rule in table.rules:
        if rule.reversed:
            releasing[rule.lever].append(replace(rule, any_reversed=()))
        if rule.any_reversed:
            releasing[rule.lever].append(replace(rule, reversed=()))
        for column, levers in (("locks_normal", rule.normal), ("locks_both_ways", rule.both_ways)):
            if levers:
                cells[rule.lever][column].append(_entry(_joined(levers), rule))
        for lever in dict.fromkeys(rule.reversed + rule.any_reversed):
            cells[lever]["releases"].append(_entry(str(rule.lever), rule))
    for lever, cell in cells.items():
        cell["released_by"] = _released_by(releasing[lever])
        cell["releases"] = list({entry.text: entry for entry in cell["releases"]}.values())
    return cells


def _released_by(rules: Iterable[Rule]) -> list[Entry]:
    """An “or” has brackets unless it is all that the cell holds."""
    found: list[tuple[str, Rule]] = []
    for _, same in groupby(rules, lambda rule: (rule.reversed, when_text(rule))):
        run = list(same)
        if run[0].reversed:
            found += [(_joined(rule.reversed), rule) for rule in run]
            continue
        lists = [rule.any_reversed for rule in run]
        while lists:
            groups = gathered(lists)
            found.append((written(groups, "or", "and"), run[-len(lists)]))
            del lists[: prod(map(len, groups))]
    return [
        Entry(f"({text})", rule)
        if len(found) > 1 and len(rule.any_reversed) > 1 and not rule.conditions
        else _entry(text, rule)
        for text, rule in found
    ]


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
    lines = []
    british, american = british_entries(table), american_rules(table)
    for lever in in_order(table):
        start = [str(lever.number), lever.description, lever.type]
        if form == "british":
            lines.append([*start, *map(cell_text, british[lever.number].values())])
            continue
        for rule in american[lever.number] or [Rule(lever.number)]:
            lines.append([*start, when_text(rule), locks_text(rule)])
            start = ["", "", ""]
    return lines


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
    """The American form is written with no "or": released by 1 or 5 is "when 1N, locks 5R"."""
    if rule.normal or rule.reversed or rule.both_ways:
        yield rule
    if rule.any_reversed:
        *others, last = dict.fromkeys(rule.any_reversed)
        when_normal = tuple(dict.fromkeys((*rule.when_normal, *others)))
        yield Rule(
            rule.lever, reversed=(last,), when_normal=when_normal, when_reversed=rule.when_reversed
        )


def _joined(levers: Iterable[int]) -> str:
    return ", ".join(map(str, levers))


def _entry(text: str, rule: Rule) -> Entry:
    return Entry(f"({text} w {when_text(rule)})" if rule.conditions else text, rule)


def _positions(**lettered: Iterable[int]) -> str:
    pairs = sorted((n, letter) for letter, levers in lettered.items() for n in levers)
    return " ".join(f"{n}{letter}" for n, letter in pairs)
