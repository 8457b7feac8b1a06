"""Layout files: our own format, or a TS2 simulation. The content tells which."""

import zipfile
import zlib
from io import BytesIO
from typing import Any

import msgspec
from msgspec.structs import replace

from railtrainer.imports.layout.ts2 import from_ts2
from railtrainer.imports.layout.ts2_services import services_of
from railtrainer.imports.reading.documents import read_document_with_warnings
from railtrainer.imports.reading.mapping import FileMapping
from railtrainer.imports.reading.sheets import LARGEST_FILE_BYTES, check_size
from simulators.kernel.errors import InputError, convert
from simulators.nx.track import layout as parts
from simulators.nx.track.layout import FORMAT, Layout
from simulators.nx.track.plan import Plan, plan_of
from simulators.nx.trains.services import timetable_of

PARTS = {
    "tracks": parts.Track,
    "signals": parts.Signal,
    "switches": parts.Switch,
    "ends": parts.End,
    "joints": parts.Joint,
}


def read_layout(data: bytes, *, mapping: FileMapping | None = None) -> tuple[Layout, list[str]]:
    """A layout that can be played, and any warnings. Raises InputError, naming the item."""
    content = _unzipped(data) if data.startswith(b"PK\x03\x04") else data
    document, warnings = read_document_with_warnings(content, mapping=mapping)
    if "trackItems" in document:
        track, about_track = from_ts2(document)
        layout = _converted(track)
        services, about_services = services_of(document, plan_of(layout))
        layout = replace(layout, services=services)
        warnings += about_track + about_services
    elif document.get("format") == FORMAT:
        layout = _converted(document)
    else:
        raise InputError(
            f"This is not a layout: it has neither `format = {FORMAT}` nor TS2's `trackItems`."
        )
    plan = plan_of(layout)
    timetable_of(plan)
    return layout, warnings + findings(plan)


def _converted(document: dict[str, Any]) -> Layout:
    _check_each_item(document)
    layout: Layout = convert(document, Layout, "The layout")
    return layout


def findings(plan: Plan) -> list[str]:
    found = [
        f"Signal {plan.names[signal]} has no route."
        for signal, routes in plan.routes.items()
        if not routes
    ]
    if not plan.layout.services and not any(plan.ends_from(end) for end in plan.run_ins):
        found.append(
            "No trains can run: they need plain track from an end to a signal that faces them, "
            "and routes from there to an end."
        )
    return found


def _check_each_item(document: dict[str, Any]) -> None:
    """So that an error gives the item's id, and not only its place in a list."""
    for key, kind in PARTS.items():
        items = document.get(key)
        for item in items[: parts.MOST_OF_A_KIND] if isinstance(items, list) else ():
            if isinstance(item, dict) and "id" in item:
                convert(item, kind, f"{kind.__name__} `{item['id']!s:.60}`")


def _unzipped(data: bytes) -> bytes:
    """TS2 saves a `.ts2` file as a zip that holds one JSON file."""
    try:
        with zipfile.ZipFile(BytesIO(data)) as archive:
            names = [name for name in archive.namelist() if name.lower().endswith(".json")]
            names = [name for name in names if not name.startswith("__MACOSX")]
            if len(names) != 1:
                raise InputError(f"The zip holds {len(names)} JSON files. A layout is one.")
            with archive.open(names[0]) as file:
                content = file.read(LARGEST_FILE_BYTES + 1)
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, OSError) as error:
        raise InputError(f"The zip cannot be opened: {error}.") from None
    check_size(len(content))
    return content


def plain_layout(layout: Layout) -> dict[str, Any]:
    """A layout as it is written in a file or an exercise."""
    return msgspec.json.decode(msgspec.json.encode(layout), type=dict[str, Any])
