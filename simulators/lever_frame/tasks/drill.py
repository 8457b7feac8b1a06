"""Following a student through a drill's tasks, by where the levers stand and not by a sequence."""

from collections.abc import Sequence

from simulators.kernel.errors import InputError
from simulators.kernel.event_kinds import EventKind
from simulators.kernel.events import Panel
from simulators.kernel.timeline import Timeline
from simulators.kernel.words import listed
from simulators.lever_frame import events
from simulators.lever_frame.equipment.levers import Levers
from simulators.lever_frame.interlocking.locking import Locking, is_reversed
from simulators.lever_frame.interlocking.table import LockingTable
from simulators.lever_frame.scenario import Task


def task_text(table: LockingTable, levers: Sequence[int]) -> str:
    first, *others = levers
    kind = next(lever.type for lever in table.levers if lever.number == first)
    job = {"signal": "Clear signal", "distant": "Clear distant"}.get(kind, "Reverse lever")
    return f"{job} {first} with {listed(others)} reversed" if others else f"{job} {first}"


def needless_strokes(locking: Locking, state: int, wanted: Sequence[int], strokes: int) -> int:
    """The strokes beyond one for each lever that the task asks for or that it holds reversed."""
    others = [n for n in locking.levers if is_reversed(state, n) and n not in wanted]
    while spare := next((n for n in others if locking.is_free(state, n)), None):
        others.remove(spare)
        state ^= 1 << spare
    return max(strokes - state.bit_count(), 0)


class Drill:
    def __init__(
        self, tasks: Sequence[Task], table: LockingTable, levers: Levers, timeline: Timeline
    ) -> None:
        for lever in (lever for task in tasks for lever in task.levers):
            if lever not in levers.locking.touching:
                raise InputError(f"A task names lever {lever}, which is not in the frame.")
        self._tasks = tasks
        self._texts = [task_text(table, task.levers) for task in tasks]
        self._levers = levers
        self._timeline = timeline
        self._done = 0
        self._strokes = 0
        # Once a task is set, how many levers there are to put back.
        self._to_put_back = 0

    @property
    def tasks_left(self) -> int:
        return len(self._tasks) - self._done

    def note_stroke(self) -> None:
        if not self.tasks_left:
            return
        self._strokes += 1
        state, wanted = self._levers.state, self._tasks[self._done].levers
        if not self._to_put_back and all(is_reversed(state, lever) for lever in wanted):
            needless = needless_strokes(self._levers.locking, state, wanted, self._strokes)
            self._tell(events.TASK_SET, needless)
            self._to_put_back = state.bit_count()
        elif self._to_put_back and not state:
            self._tell(events.TASK_PUT_BACK, self._strokes - self._to_put_back)
            self._done, self._to_put_back = self._done + 1, 0

    def _tell(self, kind: EventKind, needless: int) -> None:
        self._timeline.record(kind, task=self._done + 1, needless=needless, strokes=self._strokes)
        self._strokes = 0

    def panel(self) -> Panel:
        left = self.tasks_left
        if not left:
            return {"task": "Every task is done.", "tasks_left": 0}
        job = "Put the frame back to normal" if self._to_put_back else self._texts[self._done]
        return {"task": f"Task {self._done + 1} of {len(self._tasks)}: {job}.", "tasks_left": left}
