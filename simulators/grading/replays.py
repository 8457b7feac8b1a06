"""A replay: everything that a run's screen showed, so that no core is needed to show it again."""

import zlib
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import msgspec

from simulators.grading.play import Play
from simulators.grading.remarking import Journal
from simulators.grading.transcripts import StoredRun
from simulators.kernel.errors import InputError
from simulators.kernel.events import Event, Panel, Value

# A panel that changes with no event, as a speedometer does, is looked at this often.
LOOK_EVERY_MS = 1000
MOST_LOOKS = 10_000


class Frame(msgspec.Struct, frozen=True, omit_defaults=True):
    """What changed at one moment."""

    at_ms: int
    panel: Panel = {}
    removed: list[str] = []
    # All the questions that are open, if they changed.
    questions: list[dict[str, Any]] | None = None


class Replay(msgspec.Struct, frozen=True):
    """It is stored, so a field may be added with a default but never changed."""

    simulator: str
    drawing: dict[str, Any]
    frames: list[Frame]
    log: list[Event]
    actions_ms: list[int]
    until_ms: int
    records: dict[str, list[list[Value]]]

    def packed(self) -> bytes:
        return zlib.compress(msgspec.json.encode(self))

    @staticmethod
    def unpacked(data: bytes) -> "Replay":
        return msgspec.json.decode(zlib.decompress(data), type=Replay)


@dataclass(frozen=True)
class PackedReplay:
    # Empty if today's core cannot play the run at all.
    data: bytes
    # Today's core does not give the run's stored transcript, so this is not what was seen.
    differs: bool


def make_replay(journal: Journal) -> tuple[Replay, Play]:
    """The replay of a journal, and the run at its end."""
    play, frames = journal.begun(), _Frames()
    drawing = play.core.drawing()
    times = [at_ms for at_ms, _ in journal.actions]
    shortest_ms = max(LOOK_EVERY_MS, journal.until_ms // MOST_LOOKS)
    taken, to_ms, gap_ms = 0, 0, shortest_ms
    while True:
        due = bisect_right(times, to_ms)
        play.replay(journal.actions[taken:due], to_ms, was_asked=True)
        taken = due
        gap_ms = shortest_ms if frames.look_at(play) else gap_ms * 2
        if play.ending or to_ms >= journal.until_ms:
            break
        to_ms = min(to_ms + gap_ms, play.next_due_ms(), journal.until_ms, *times[due : due + 1])
        gap_ms = min(gap_ms, journal.until_ms)
    log = [event for event in play.events if not event.secret]
    name, records = play.simulator.name, play.core.records()
    return Replay(name, drawing, frames.all, log, times, journal.until_ms, records), play


def pack_replays(runs: Sequence[StoredRun]) -> list[PackedReplay]:
    return [_pack_replay(run) for run in runs]


def _pack_replay(run: StoredRun) -> PackedReplay:
    try:
        replay, play = make_replay(run.journal)
    except InputError:
        return PackedReplay(b"", differs=True)
    if run.differs_from(play):
        return PackedReplay(replay.packed(), differs=True)
    as_worded = [event for event in run.transcript if not event.secret]
    return PackedReplay(msgspec.structs.replace(replay, log=as_worded).packed(), differs=False)


class _Frames:
    def __init__(self) -> None:
        self.all: list[Frame] = []
        self._panel: Panel = {}
        self._questions: list[str] = []

    def look_at(self, play: Play) -> bool:
        """Add a frame if anything has changed, and say whether it has."""
        panel, open_now = play.core.panel(), list(play.open_questions)
        changed, removed = panel_changes(self._panel, panel)
        questions = play.questions_shown() if open_now != self._questions else None
        self._panel, self._questions = panel, open_now
        if changed or removed or questions is not None:
            self.all.append(Frame(play.now_ms, changed, removed, questions))
            return True
        return False


def panel_changes(before: Panel, panel: Panel) -> tuple[Panel, list[str]]:
    """The values that are new or different, and the names that are gone."""
    if panel == before:
        return {}, []
    # Python does this one set operation on two dictionaries without hashing what they share.
    differing = {name for name, _ in panel.items() ^ before.items()}
    changed = {name: panel[name] for name in differing if name in panel}
    return changed, [name for name in differing if name not in panel]
