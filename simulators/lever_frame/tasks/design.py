"""A locking table that a student writes, and its proof."""

from dataclasses import dataclass
from functools import lru_cache

from msgspec.structs import replace

from simulators.kernel.errors import InputError, OutOfRangeError
from simulators.kernel.events import Action, Panel, Refusal
from simulators.kernel.timeline import Timeline
from simulators.lever_frame import events
from simulators.lever_frame.actions import Prove, WriteLocking
from simulators.lever_frame.frames import Frame
from simulators.lever_frame.interlocking.cells import SUFFIXES, Column, british_rules
from simulators.lever_frame.interlocking.locking import Locking
from simulators.lever_frame.interlocking.notation import british_entries, cell_text
from simulators.lever_frame.interlocking.table import LockingTable, Rule
from simulators.lever_frame.proof.safety import Failure, accidents, forbidden_routes, traps
from simulators.lever_frame.proof.sets import TruthTables
from simulators.lever_frame.proof.space import StateSpace
from simulators.lever_frame.tasks.playback import Playback
from simulators.lever_frame.track.plan import Plan

# With the limit on levers, these bound the time that a proof can take.
MOST_ENTRIES_A_CELL = 6
MOST_ROUNDS = 40
PROVED = "Proved: no accident can happen, and every route can be set."


@dataclass(frozen=True)
class Verdict:
    accident: Failure | None
    hindrance: Failure | None

    @property
    def result(self) -> str:
        return "unsafe" if self.accident else "over_locked" if self.hindrance else "proved"


@lru_cache(maxsize=256)
def verdict_on(table: LockingTable, plan: Plan) -> Verdict:
    sets = TruthTables([lever.number for lever in table.levers])
    space = StateSpace(sets, table, most_rounds=MOST_ROUNDS)
    hindrance = next(forbidden_routes(space, plan), None) or next(traps(space), None)
    return Verdict(next(accidents(space, plan), None), hindrance)


class Design:
    """What is typed is always kept. A cell that cannot be read locks nothing until it can."""

    def __init__(
        self, frame: Frame, playback: Playback, timeline: Timeline, *, blank: bool
    ) -> None:
        if frame.plan is None or len(frame.table.levers) > TruthTables.MOST_LEVERS:
            raise InputError(
                f"`design` needs a frame with a track plan and {TruthTables.MOST_LEVERS} levers "
                "at most."
            )
        self.bare = replace(frame.table, rules=())
        self._plan = frame.plan
        self._playback = playback
        self._timeline = timeline
        self._levers = sorted(lever.number for lever in frame.table.levers)
        self._cells: Panel = {}
        self._rules: dict[tuple[int, Column], list[Rule]] = {}
        self._unreadable: dict[str, str] = {}
        given = british_entries(self.bare if blank else frame.table)
        for lever in self._levers:
            for column in SUFFIXES:
                self._keep(lever, column, cell_text(given[lever][column]))
        self._fit()

    def write(self, lever: int, column: Column, text: str) -> None:
        text = " ".join(text.split())
        self._timeline.record(events.LOCKING_WRITTEN, lever=lever, column=column, entry=text)
        self._keep(lever, column, text)
        self._fit()

    def prove(self) -> Refusal | None:
        if self._unreadable:
            return Refusal("unreadable", next(iter(self._unreadable.values())))
        try:
            verdict = verdict_on(self._table, self._plan)
        except OutOfRangeError as error:
            return Refusal("too_intricate", str(error))
        failure = verdict.accident or verdict.hindrance
        self._result = verdict.result
        self._finding = failure.setting.text if failure else PROVED
        self._timeline.record(events.TABLE_PROVED, result=self._result, finding=self._finding)
        if failure:
            self._playback.load(failure.strokes, failure.setting)
            self._playback.start()
        return None

    def panel(self) -> Panel:
        return self._cells | {
            "unreadable": ",".join(self._unreadable),
            "proof": self._result,
            "finding": next(iter(self._unreadable.values()), self._finding),
        }

    def state(self) -> Panel:
        """The table as it stands is judged, whether or not the student has asked for a proof."""
        try:
            verdict = None if self._unreadable else verdict_on(self._table, self._plan)
        except OutOfRangeError:
            verdict = None
        if verdict is None:
            return dict.fromkeys(("the_table", "the_working"), "beyond proof")

        def said(failure: Failure | None, good: str, bad: str) -> str:
            return f"{bad} ({failure.setting.text.rstrip('.')})" if failure else good

        return {
            "the_table": said(verdict.accident, "safe", "unsafe"),
            "the_working": said(verdict.hindrance, "free", "hindered"),
        }

    def controls(self) -> list[Action]:
        """The proof, and each lever's cells with some other lever written in them."""
        levers, turn = self._levers, len(self._timeline.events)
        return [Prove()] + [
            WriteLocking(lever, column, str(levers[(turn + lever) % len(levers)]))
            for lever in levers
            for column in SUFFIXES
        ]

    def _keep(self, lever: int, column: Column, text: str) -> None:
        name = f"cell_{lever}_{column}"
        self._cells[name] = text
        self._unreadable.pop(name, None)
        try:
            rules = british_rules(lever, column, text, self._levers)
            if len(rules) > MOST_ENTRIES_A_CELL:
                raise InputError(f"a cell can have {MOST_ENTRIES_A_CELL} entries at most.")
        except InputError as error:
            self._unreadable[name] = f"Lever {lever}, column “{events.HEADINGS[column]}”: {error}"
            rules = []
        self._rules[lever, column] = rules

    def _fit(self) -> None:
        rules = tuple(rule for cell in self._rules.values() for rule in cell)
        self._table = replace(self.bare, rules=rules)
        self._result, self._finding = "untried", ""
        self._playback.relock(Locking(self._table))
