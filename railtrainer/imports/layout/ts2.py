"""TS2 simulation files: their track, points, signals and flat crossings.

A fault that leaves the track plan in no doubt is a warning. One that leaves it in doubt is refused.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from railtrainer.imports.layout.ts2_values import as_id, as_kmh, as_number, as_text, entries_of
from simulators.kernel.errors import InputError
from simulators.nx.track.layout import FORMAT, MOST_OF_A_KIND

MOST_TRACK_ITEMS = 2000
# The links of each kind of track item, and the side of our own item that each becomes.
SIDES = {
    "line": {"previousTiId": "", "nextTiId": ""},
    "signal": {"previousTiId": ":rear", "nextTiId": ":ahead"},
    "points": {"previousTiId": ":common", "nextTiId": ":normal", "reverseTiId": ":reversed"},
    "end": {"previousTiId": ""},
}
KINDS = {
    "LineItem": "line",
    "InvisibleLinkItem": "line",
    "SignalItem": "signal",
    "BumperItem": "signal",
    "PointsItem": "points",
    "EndItem": "end",
}
SCENERY = ("Place", "TextItem", "PlatformItem")
POINTS_TIPS = {"previousTiId": "f", "nextTiId": "n", "reverseTiId": "r"}

Point = tuple[float, float]


@dataclass
class Item:
    id: str
    kind: str
    raw: Mapping[str, Any]
    links: dict[str, str]
    buffer: bool = False

    def number(self, key: str, default: float | None = None) -> float:
        value = as_number(self.raw.get(key), default)
        if value is None:
            raise InputError(f"Item {self.id} needs a number as its `{key}`.")
        return value

    def point(self, suffix: str = "") -> Point:
        return self.number(f"x{suffix}"), self.number(f"y{suffix}")

    def tip(self, link: str) -> Point:
        """Where the item is drawn to, on the side of one of its links."""
        x, y = self.point()
        if self.kind == "points":
            end = POINTS_TIPS[link]
            return x + self.number(f"x{end}", 0), y + self.number(f"y{end}", 0)
        if self.kind == "line" and link == "nextTiId":
            return self.point("f")
        if self.kind == "signal" and link == "nextTiId":
            return x + (-10 if self.raw.get("reverse") else 10), y
        return x, y


def from_ts2(document: Mapping[str, Any]) -> tuple[dict[str, Any], list[str]]:
    """The same railway in our own format, with the file's ids, and any warnings."""
    warnings: list[str] = []
    items, scenery = _items(document["trackItems"], warnings)
    _mend_links(items, warnings)
    _check_links(items)
    _make_buffers(items)
    options = document.get("options")
    options = options if isinstance(options, dict) else {}
    layout: dict[str, Any] = {
        "format": FORMAT,
        "name": as_text(options.get("title")) or "TS2 layout",
        "speed_kmh": as_kmh(options.get("defaultMaxSpeed")) or 70,
        "train_length_m": _train_length_m(document.get("trainTypes")),
        **{key: [] for key in ("tracks", "signals", "switches", "ends", "joints")},
        **_scenery(scenery, warnings),
    }
    joined = _join(items, layout)
    for item in items.values():
        _add(item, items, joined, layout)
    _cross(items, layout, warnings)
    paired = any(as_id(item.raw.get("pairedTiId")) is not None for item in items.values())
    return layout, warnings + ["Paired points will be worked one by one."] * paired


def _items(table: object, warnings: list[str]) -> tuple[dict[str, Item], list[Item]]:
    if isinstance(table, list):
        entries = [(raw.get("tiId") if isinstance(raw, dict) else None, raw) for raw in table]
    elif isinstance(table, dict):
        entries = list(table.items())
    else:
        raise InputError("`trackItems` must be a table of track items.")
    items: dict[str, Item] = {}
    scenery: list[Item] = []
    for place, (key, raw) in enumerate(entries, 1):
        name = as_id(key)
        if name is None or ":" in name or len(name) > 24 or not isinstance(raw, dict):
            raise InputError(
                f"Entry {place} of `trackItems`, {key!r:.40}, is not an item with a plain id."
            )
        kind = str(raw.get("__type__"))
        if kind in SCENERY:
            scenery.append(Item(name, kind, raw, {}))
        elif kind not in KINDS and not any(as_id(raw.get(link)) for link in SIDES["points"]):
            warnings.append(
                f"Item {name} is of the unknown type {kind!r:.40}. "
                "It is joined to no track, so it was left out."
            )
        elif kind not in KINDS:
            raise InputError(f"Item {name} is of the type {kind!r:.40}, which cannot be imported.")
        elif name in items:
            raise InputError(f"Two items have the id {name}.")
        else:
            links = {link: as_id(raw.get(link)) or "" for link in SIDES[KINDS[kind]]}
            if kind == "EndItem" and not links["previousTiId"]:
                links["previousTiId"] = as_id(raw.get("nextTiId")) or ""
            items[name] = Item(name, KINDS[kind], raw, links)
    if len(items) > MOST_TRACK_ITEMS:
        raise InputError(f"It has {len(items):,} track items. The limit is {MOST_TRACK_ITEMS:,}.")
    return items, scenery


def _mend_links(items: dict[str, Item], warnings: list[str]) -> None:
    """Fill in a link that only its other end gives, drop stray items, and close loose ends."""
    linked_from: dict[str, list[str]] = {}
    for item in items.values():
        for other in item.links.values():
            linked_from.setdefault(other, []).append(item.id)
    for item in list(items.values()):
        blank = [link for link, other in item.links.items() if not other]
        unanswered = [x for x in linked_from.get(item.id, ()) if x not in item.links.values()]
        if len(blank) == len(unanswered) == 1:
            item.links[blank[0]] = unanswered[0]
            warnings.append(
                f"Item {item.id} has no `{blank[0]}`. "
                f"Item {unanswered[0]} links to it, so the two were joined there."
            )
        elif item.id not in linked_from and items.keys().isdisjoint(item.links.values()):
            del items[item.id]
            warnings.append(f"Item {item.id} is joined to no other item, so it was left out.")
        elif not unanswered:
            for link in blank:
                end = item.links[link] = f"{item.id}~{link[0]}~end"
                x, y = item.tip(link)
                items[end] = Item(end, "end", {"x": x, "y": y}, {"previousTiId": item.id}, True)
                warnings.append(f"Item {item.id} has no `{link}`, so a buffer was put there.")


def _check_links(items: dict[str, Item]) -> None:
    # A missing item first: that is the cause of the one-way links around it.
    for item in items.values():
        for link, other in item.links.items():
            if not other:
                raise InputError(f"Item {item.id} has no `{link}`, so the track breaks off there.")
            if other not in items or other == item.id:
                raise InputError(
                    f"Item {item.id} has `{link}` {other:.40}, which is not another track item."
                )
    for item in items.values():
        for link, other in item.links.items():
            back = list(items[other].links.values())
            if back.count(item.id) != list(item.links.values()).count(other):
                raise InputError(
                    f"Item {item.id} has `{link}` {other}, but item {other} does not link back: "
                    f"it links to {' and '.join(back)}."
                )


def _make_buffers(items: dict[str, Item]) -> None:
    """TS2 draws a buffer as a signal that never clears. What lies behind it is dropped."""
    for item in list(items.values()):
        kind = f"{item.raw.get('signalType')} {item.raw.get('__type__')}".upper()
        if (
            item.kind != "signal"
            or item.id not in items
            or not ("BUFFER" in kind or "BUMPER" in kind)
        ):
            continue
        behind, last = [items[item.links["nextTiId"]]], item.id
        while behind[-1].kind == "line":
            links = list(behind[-1].links.values())
            links.remove(last)
            last = behind[-1].id
            behind.append(items[links[0]])
        if behind[-1].kind == "end" and not behind[-1].buffer:
            for each in behind:
                del items[each.id]
            item.kind, item.buffer = "end", True
            del item.links["nextTiId"]


def _join(items: dict[str, Item], layout: dict[str, Any]) -> dict[tuple[str, str], str]:
    """What each end of each line is joined to. Joints and short tracks are added as needed."""
    joined: dict[tuple[str, str], str] = {}
    for item in items.values():
        for link, name in item.links.items():
            if (item.id, link) in joined:
                continue
            other = items[name]
            back = next(
                k for k, v in other.links.items() if v == item.id and (name, k) not in joined
            )
            here, there = item.id + SIDES[item.kind][link], name + SIDES[other.kind][back]
            between = f"{item.id}~{link[0]}"
            if item.kind == other.kind == "line":
                layout["joints"].append({"id": between, "at": item.tip(link)})
                here = there = between
            elif "line" not in (item.kind, other.kind):
                via = [
                    each.tip(k) for each, k in ((item, link), (other, back)) if each.kind != "end"
                ]
                track = {"id": between, "from": here, "to": there, "length_m": 1, "via": via}
                layout["tracks"].append(track)
            joined[item.id, link], joined[name, back] = there, here
    return joined


def _add(
    item: Item, items: dict[str, Item], joined: dict[tuple[str, str], str], layout: dict[str, Any]
) -> None:
    name = as_text(item.raw.get("name"))
    if item.kind == "line":
        via = [item.point(), item.point("f")]
        length_m = item.number("realLength", 0) or math.dist(*via)
        layout["tracks"].append(
            {
                "id": item.id,
                "from": joined[item.id, "previousTiId"],
                "to": joined[item.id, "nextTiId"],
                "length_m": min(max(length_m, 1), 100_000),
                "via": via,
                "speed_kmh": as_kmh(item.raw.get("maxSpeed")),
                "hidden": item.raw["__type__"] == "InvisibleLinkItem",
            }
        )
    elif item.kind == "points":
        layout["switches"].append({"id": item.id, "at": item.point(), "length_m": 10})
    elif item.kind == "signal":
        layout["signals"].append({"id": item.id, "at": item.point(), "name": name})
    else:
        # An end is not drawn in TS2, so its own coordinates may be anywhere.
        other = items[item.links["previousTiId"]]
        link = next(key for key, value in other.links.items() if value == item.id)
        at = item.point() if item.buffer else other.tip(link)
        if other.kind == "signal" and not item.buffer:
            outward = (link == "nextTiId") != bool(other.raw.get("reverse"))
            at = at[0] + (25 if outward else -25), at[1]
        layout["ends"].append({"id": item.id, "at": at, "buffer": item.buffer, "name": name})


def _cross(items: dict[str, Item], layout: dict[str, Any], warnings: list[str]) -> None:
    parts = {part["id"]: part for part in (*layout["tracks"], *layout["switches"])}
    for item in items.values():
        other = as_id(item.raw.get("conflictTiId"))
        if other is None:
            continue
        if item.id not in parts or other not in parts or other == item.id:
            cause = "only a line or points can cross another line or points"
            if other not in items:
                cause = "the track plan has no such item"
            warnings.append(
                f"Item {item.id} has `conflictTiId` {other:.40}, but {cause}. That flat crossing "
                "was left out. If two tracks do cross there, correct the file and import it again."
            )
        else:
            parts[item.id]["crosses"] = [other]


def _scenery(items: list[Item], warnings: list[str]) -> dict[str, Any]:
    labels, platforms = [], []
    for item in items[:MOST_OF_A_KIND]:
        try:
            if item.kind == "PlatformItem":
                platforms.append({"corners": [item.point(), item.point("f")]})
            elif text := as_text(item.raw.get("name")):
                # TS2 gives a text's left edge, and we its middle.
                x, y = item.point()
                labels.append({"text": text, "at": (x + 3.5 * len(text), y)})
        except InputError as error:
            warnings.append(f"{error} It is only scenery, so it was left out.")
    return {"labels": labels, "platforms": platforms}


def _train_length_m(types: object) -> float:
    lengths = (as_number(kind.get("length"), None) for _, kind in entries_of(types, "code"))
    return min((length for length in lengths if length and 10 <= length <= 1000), default=100)
