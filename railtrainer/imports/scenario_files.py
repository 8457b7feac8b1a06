"""The files that a scenario names. Only the command line reads these, and never a web page."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import msgspec

from railtrainer.imports.layout.reader import read_layout
from railtrainer.imports.locking_table.reader import read_locking_table
from railtrainer.imports.reading.paths import read_file
from railtrainer.imports.timetable.files import scenario_timetable
from simulators.kernel.errors import InputError, one_of
from simulators.lever_frame.frames import FRAMES
from simulators.nx.track.plan import LAYOUTS
from simulators.station.trains.timetable import TIMETABLES


@dataclass(frozen=True)
class FileField:
    """A scenario's key that may name a file. `read` gives its inline form, and any warnings."""

    simulator: str
    key: str
    built_in: Collection[str]
    read: Callable[[bytes], tuple[object, list[str]]]


FILE_FIELDS = (
    FileField("lever_frame", "frame", FRAMES, read_locking_table),
    FileField("station", "timetable", TIMETABLES, scenario_timetable),
    FileField("nx", "layout", LAYOUTS, read_layout),
)


def inline_files(
    simulator: object, scenario: Mapping[str, Any], folder: Path
) -> tuple[dict[str, Any], list[str]]:
    """The scenario with each file's content in place of its name, and the readers' warnings.

    A relative path is looked for beside the file that names it, then in the working folder.
    """
    inlined, warnings = dict(scenario), []
    for field in FILE_FIELDS:
        name = scenario.get(field.key)
        if field.simulator != simulator or not isinstance(name, str):
            continue
        if name in field.built_in or "${" in name:
            continue
        try:
            path = next((each for each in (folder / name, Path(name)) if each.exists()), None)
        except OSError:
            path = None
        if path is None:
            raise InputError(
                f"`{field.key}` is {name!r:.200}, which is neither a file nor built in. "
                f"Built in: {one_of(field.built_in)}."
            )
        try:
            content, noted = field.read(read_file(path))
        except InputError as error:
            raise InputError(f"{path.name}: {error}") from None
        inlined[field.key] = msgspec.to_builtins(content)
        warnings += [f"{path.name}: {warning}" for warning in noted]
    return inlined, warnings
