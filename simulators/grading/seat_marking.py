"""Marking one seat of a shared run, so that nobody loses marks for what others did.

An item that was never this student's to earn is left out, and the score is the share of the rest.
"""

from collections.abc import Callable, Sequence

from msgspec.structs import replace

from simulators.grading.marking import Marker
from simulators.grading.patterns import NO_STATE, LazyState, kinds_in, matches
from simulators.grading.result import Mark, Result
from simulators.grading.rubric import Rubric
from simulators.kernel.dangers import Danger
from simulators.kernel.events import Event, Panel
from simulators.kernel.state_words import StateWords

# A step with no `owed`, or a question, is the student's once it has waited this long for them.
TIME_TO_ACT_MS = 45_000
# A run gives no grade unless this share of its points was the student's to earn.
SMALLEST_SHARE = 0.5
DONE_FOR_THEM = "This was done while the student was away from the seat."
NEVER_DUE = "The student did not get the chance to do this."
TOO_LITTLE = "Less than half of the exercise was this student's to do."


class SeatMarker(Marker):
    def __init__(
        self,
        rubric: Rubric,
        dangers: Sequence[Danger] = (),
        allows: Callable[[str], bool] | None = None,
        state_words: StateWords | None = None,
    ) -> None:
        super().__init__(rubric, dangers, allows, state_words)
        # The run was ended from outside; and what has not come up by now never will.
        self.is_cut_short = self.excuses = False
        # Each time that the student sat down, and left again if they have.
        self._stays: list[tuple[int, int | None]] = []
        self._owed_kinds = {kind for step in rubric.steps for kind in kinds_in(step.owed)}
        self._owed: set[str] = set()
        self._done_for_them: set[str] = set()
        self._asked_ms: dict[str, int] = {}

    @property
    def is_present(self) -> bool:
        return bool(self._stays) and self._stays[-1][1] is None

    def observe(self, event: Event, state: LazyState = NO_STATE) -> None:
        if event.kind == "seat_held" and (event.facts["by"] == "student") != self.is_present:
            if self.is_present:
                self._stays[-1] = (self._stays[-1][0], event.at_ms)
            else:
                self._stays.append((event.at_ms, None))
        elif event.kind == "question_asked":
            self._asked_ms[str(event.facts["question"])] = event.at_ms
        if self.is_present and event.kind in self._owed_kinds:
            self._owed |= {s.id for s in self.rubric.steps if s.owed and matches(s.owed, event)}
        if self.is_present or event.kind == "question_asked":
            super().observe(event, state)
        elif event.kind in self._kinds and (mark := self.sequence.observe(event, state)):
            self._done_for_them.add(mark.id)

    def observe_state(self, at_ms: int, state: LazyState) -> None:
        if self.is_present:
            super().observe_state(at_ms, state)
        else:
            self._done_for_them |= {mark.id for mark in self.sequence.observe_state(at_ms, state)}

    def result(
        self,
        ended_ms: int,
        state: Panel,
        dangers_left: Sequence[Event] = (),
        *,
        following_through: bool = True,
    ) -> Result:
        left = dangers_left if self.is_present else ()
        marks, left_out = [], []
        for mark in self._all_marks(ended_ms, state, left, following_through):
            if self._was_never_due(mark, ended_ms):
                left_out.append(replace(mark, points=0, reason=NEVER_DUE))
            else:
                marks.append(mark)
        for step in self.rubric.steps:
            if step.id in self._done_for_them:
                at_ms = self.sequence.done_ms[step.id]
                mark = Mark("step", step.id, at_ms, False, 0, step.points, step.text, DONE_FOR_THEM)
                if step.id in self._owed:
                    # Walking away from a duty does not undo having neglected it.
                    marks.append(replace(mark, essential=step.essential, reason="Not done."))
                else:
                    left_out.append(mark)
        full = self.rubric.possible_points
        possible = round(full - sum(mark.possible for mark in left_out), 2)
        result = self._result_of(sorted(marks, key=lambda mark: mark.at_ms), possible, ended_ms)
        if result.sound and possible < full * SMALLEST_SHARE:
            result = replace(result, passed=False, counts=False, verdict=TOO_LITTLE)
        return replace(result, left_out=left_out)

    def _was_never_due(self, mark: Mark, ended_ms: int) -> bool:
        if not self.excuses or mark.kind in ("deduction", "critical"):
            return False
        if mark.kind == "goal":
            # How things stand at the end is the student's doing only if they chose the moment.
            return self.is_cut_short and not (mark.good and self.is_present)
        if mark.good:
            return False
        if mark.kind == "question":
            is_open = mark.id in self._questions
            return is_open and not self._had_time(self._asked_ms.get(mark.id), ended_ms)
        sequence, step = self.sequence, self.sequence.steps[mark.id]
        if step.id in sequence.done_ms:
            return False
        if step.owed:
            return step.id not in self._owed
        if not sequence.all_done(step.waits_for):
            return True
        due_ms = max((sequence.done_ms[name] for name in step.waits_for), default=0)
        return not self._had_time(due_ms, ended_ms)

    def _had_time(self, from_ms: int | None, to_ms: int) -> bool:
        if from_ms is None:
            return False
        spans = (
            (max(came, from_ms), to_ms if went is None else went) for came, went in self._stays
        )
        return sum(max(end - start, 0) for start, end in spans) >= TIME_TO_ACT_MS
