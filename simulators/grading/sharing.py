"""An exercise that several people work together: one core, and marks for each seat.

There is one journal. Each of its actions is one of the three here, and says where it was taken.
Each place has a `SeatPlay`, which reads only that place's events. A `SeatPlay` can replay the whole
journal, so a seat's replay and its regrade need nothing that other runs do not have.
"""

from collections.abc import Mapping
from typing import Any

from msgspec.structs import replace

from simulators.grading import events
from simulators.grading.built_ins import scenario_of
from simulators.grading.exercise import WHOLE, Exercise
from simulators.grading.play import INTERVENTIONS, Answer, Play
from simulators.grading.result import Result
from simulators.grading.seat_marking import SeatMarker
from simulators.kernel.core import Core, Holder
from simulators.kernel.errors import InputError, OutOfRangeError, convert, one_of
from simulators.kernel.events import Action, Name, Refusal
from simulators.registry import simulator_named


class AtSeat(Action, frozen=True, tag="at_seat", omit_defaults=True):
    """Something done at one place, or at `WHOLE`. `seq` is its number on its own socket."""

    seat: Name
    by: Holder
    action: dict[str, Any]
    seq: int | None = None


class HandOver(Action, frozen=True, tag="hand_over"):
    seat: Name
    to: Holder


class Stop(Action, frozen=True, tag="stop"):
    """The run is ended from outside, so nobody chose to leave their work unfinished."""


SHARED = {kind.__struct_config__.tag: kind for kind in (AtSeat, HandOver, Stop)}


def seats_of(exercise: Exercise) -> tuple[str, ...]:
    """Where students can sit together. It is empty if the exercise is for one person."""
    simulator = simulator_named(exercise.simulator)
    seats = simulator.start_shared(scenario_of(exercise), 0).seats if simulator.share else ()
    return seats if len(seats) > 1 else ()


def places_in(exercise: Exercise) -> list[str]:
    return list(simulator_named(exercise.simulator).start_shared(scenario_of(exercise), 0).places)


class SharedPlay:
    def __init__(self, exercise: Exercise, seed: int) -> None:
        simulator = simulator_named(exercise.simulator)
        core_seed = seed if exercise.seed is None else exercise.seed
        self.core = core = simulator.start_shared(scenario_of(exercise), core_seed)
        self.holders: dict[str, Holder] = dict.fromkeys(core.places, "computer")
        self.is_stopped = False
        self.whole = SeatPlay(self, core, replace(exercise, rubric=None), seed)
        unscripted = replace(exercise, script=[])
        unmarked = replace(unscripted, rubric=None)
        self._views = {WHOLE: self.whole} | {
            name: SeatPlay(self, place, unscripted if name in core.seats else unmarked, seed)
            for name, place in core.places.items()
        }

    @property
    def now_ms(self) -> int:
        return self.whole.now_ms

    def view(self, name: str) -> "SeatPlay":
        if name not in self._views:
            places = one_of(self.core.places)
            raise OutOfRangeError(f"There is no place {name!r}. The places are: {places}.")
        return self._views[name]

    def advance(self, to_ms: int) -> None:
        whole = self.whole
        while not whole.ending and self.now_ms < to_ms:
            self.core.advance(min(whole.next_due_ms(), to_ms))
            self._mark()

    def apply(self, action: Action) -> Refusal | None:
        """Raises InputError, having changed nothing, if it is unusable."""
        if self.whole.ending:
            raise InputError("The run is over.")
        refusal = None
        if isinstance(action, AtSeat):
            refusal = self.view(action.seat).take(self.read(action))
        elif isinstance(action, HandOver):
            self._hand_over(action)
        else:
            self.is_stopped = True
        self.core.advance(self.now_ms)
        self._mark()
        return refusal

    def read(self, asked: AtSeat) -> Action:
        """What is done at the seat. Raises InputError if it is not that person's to do there."""
        view, is_instructor = self.view(asked.seat), asked.by == "instructor"
        action = Play.read_action(view, asked.action, instructor=is_instructor)
        is_from_outside = action.name in INTERVENTIONS or (is_instructor and asked.seat == WHOLE)
        if not is_from_outside and (holder := self.holders.get(asked.seat)) != asked.by:
            raise OutOfRangeError(f"The {holder} is working here at the moment.")
        if is_instructor and isinstance(action, Answer):
            raise OutOfRangeError("That question is for the student.")
        return action

    def _hand_over(self, action: HandOver) -> None:
        if action.seat not in self.holders:
            raise OutOfRangeError(f"There is no place {action.seat!r}.")
        self.holders[action.seat] = action.to
        self._views[action.seat].core.timeline.record(events.SEAT_HELD, by=action.to)
        self.core.hand_over(action.seat, action.to)

    def _mark(self) -> None:
        for view in self._views.values():
            view.catch_up()


class SeatPlay(Play):
    """One place of a shared run. Its time is the whole run's, and it ends only with that."""

    _marker_class = SeatMarker
    marker: SeatMarker

    def __init__(self, shared: SharedPlay, core: Core, exercise: Exercise, seed: int) -> None:
        self.shared, self.core = shared, core
        rubric = exercise.rubric and replace(exercise.rubric, ends_after=None)
        super().__init__(replace(exercise, rubric=rubric), seed)

    def advance(self, to_ms: int) -> None:
        self.shared.advance(to_ms)

    def read_action(self, raw: Mapping[str, Any], *, instructor: bool = True) -> Action:
        kind = SHARED.get(do) if isinstance(do := raw.get("do"), str) else None
        if kind is None:
            raise InputError(f"An action in a shared run is one of: {one_of(SHARED)}.")
        return convert(raw, kind, f"The action `{do}`")

    def apply(self, action: Action) -> Refusal | None:
        return self.shared.apply(action)

    def take(self, action: Action) -> Refusal | None:
        """Take one of the simulator's own actions here."""
        limit_ms = self.limit_ms
        refusal = super().apply(action)
        # A fault at one seat cannot give that seat more time than the others have.
        self.limit_ms = limit_ms
        return refusal

    def catch_up(self) -> None:
        if len(self.events) > self._marked or self.now_ms >= self.limit_ms:
            self._mark_new_events()

    def marked(self, *, following_through: bool = True) -> Result:
        # Handing in early gives up what is still to come, as it does in any run.
        is_cut_short = self.shared.is_stopped or self.ending is not None
        is_over = not (self.core.under_way() or self.has_questions_to_come)
        # Someone who held the others up for most of the run is the reason that the rest never came.
        is_to_blame = self.core.kept_waiting_ms() * 2 > self.now_ms
        self.marker.is_cut_short = is_cut_short
        self.marker.excuses = (is_cut_short or is_over) and not is_to_blame
        return super().marked(following_through=following_through)

    def is_complete(self) -> bool:
        return not (self.core.under_way() or self.core.hint() or self.open_questions)

    def _start(self, seed: int) -> Core:
        return self.core

    def _ask_before(self, action: Action) -> None:
        if isinstance(action, AtSeat) and action.action.get("do") == "answer":
            Play._ask_before(self.shared.view(action.seat), self.shared.read(action))
