"""A shared run as its journal has it: the simulation, who is there, and what each has sent."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

import msgspec

from railtrainer.runs.journal import JournalRow, as_json
from railtrainer.runs.live.claim import Outcomes
from railtrainer.runs.live.shared.commands import Command
from railtrainer.runs.models import EntryKind, Run
from simulators.grading.exercise import WHOLE, read_exercise
from simulators.grading.sharing import AtSeat, HandOver, SharedPlay
from simulators.kernel.core import Holder
from simulators.kernel.errors import InputError
from simulators.kernel.events import Refusal

# A user, and the place where they are.
Key = tuple[int, str]


class Outcome(NamedTuple):
    """What became of a numbered action."""

    key: Key
    seq: int
    result: Refusal | InputError | None
    advice: dict[str, Any]


class SharedState:
    def __init__(self, run: Run) -> None:
        self.play = SharedPlay(read_exercise(run.document, run.seed), run.seed)
        self.rows = 0
        # The command that each socket arrived with.
        self.present: dict[Key, Command] = {}
        self.outcomes: defaultdict[Key, Outcomes] = defaultdict(Outcomes)
        self.last_seq: defaultdict[Key, int] = defaultdict(int)
        self.pace: dict[str, Any] = {"speed": 1, "paused": True}
        self.has_begun = False

    def is_current(self, command: Command) -> bool:
        arrival = self.present.get(command.key)
        return arrival is not None and arrival.connection == command.connection

    def rows_for(self, command: Command) -> Iterator[JournalRow]:
        """What the writer journals for a command. It must `take` each row before the next."""

        def row(kind: EntryKind, data: object) -> JournalRow:
            return JournalRow(kind, self.play.now_ms, as_json(data), actor_id=command.actor_id)

        place, is_current = command.place, self.is_current(command)
        if command.kind == "arrive":
            yield row(EntryKind.CONNECTED, command)
        elif command.kind == "leave" and is_current:
            yield row(EntryKind.DISCONNECTED, command)
        elif command.kind == "act" and is_current and command.seq:
            if command.seq > self.last_seq[command.key]:
                by: Holder = "instructor" if command.is_staff else "student"
                yield row(EntryKind.ACTION, AtSeat(place, by, command.data, command.seq))
        elif command.kind == "pass_on":
            yield row(EntryKind.ACTION, AtSeat(place, "instructor", command.data))
        elif command.kind == "pace":
            yield row(EntryKind.PACE, self.pace | command.data)
        if command.kind not in ("arrive", "leave") or place == WHOLE:
            return
        if (holder := self._holder_of(place)) != self.play.holders[place]:
            yield row(EntryKind.ACTION, HandOver(place, holder))
        is_full = all(self.play.holders[seat] == "student" for seat in self.play.core.seats)
        if is_full and not self.has_begun:
            yield row(EntryKind.PACE, self.pace | {"paused": False})

    def take(self, row: JournalRow) -> Outcome | None:
        self.play.advance(row.at_ms)
        self.rows += 1
        if row.kind == EntryKind.ACTION:
            return self._act(row)
        if row.kind == EntryKind.PACE:
            self.pace = row.data
            self.has_begun |= not self.pace["paused"]
            return None
        command = msgspec.json.decode(row.json, type=Command)
        if row.kind == EntryKind.CONNECTED:
            self.present[command.key] = command
        else:
            del self.present[command.key]
        return None

    def _act(self, row: JournalRow) -> Outcome | None:
        play = self.play
        action = play.whole.read_action(row.data)
        result: Refusal | InputError | None
        try:
            result = play.apply(action)
        except InputError as error:
            result = error
        if not (isinstance(action, AtSeat) and action.seq and row.actor_id):
            return None
        key = (row.actor_id, action.seat)
        self.outcomes[key][action.seq], self.last_seq[key] = result is None, action.seq
        advice = {}
        if isinstance(result, Refusal):
            advice = play.view(action.seat).core.advice(play.read(action), result)
        return Outcome(key, action.seq, result, advice)

    def _holder_of(self, place: str) -> Holder:
        there = [each.is_staff for each in self.present.values() if each.place == place]
        if not there:
            return "computer"
        return "instructor" if any(there) else "student"
