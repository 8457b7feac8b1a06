"""The model run, changed in one way: an action dropped, added, swapped or moved, or the pace."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import Any, Literal

from msgspec.structs import replace

from simulators.grading.attacks.working import Model, Timed, Worked, is_answer, work, work_by
from simulators.grading.moves import SolutionError
from simulators.grading.play import Play
from simulators.kernel.chance import Chance
from simulators.kernel.core import plain
from simulators.kernel.events import clock_text

SHIFTS_S = (-20, -5, 5, 20, 60)
HESITATIONS_S = (8, 180)
# What each wait of the model is multiplied by, and how many seconds are then added.
PACES = {
    "twice as quickly": (0.5, 0),
    "at once": (0.1, 0),
    "2 s later": (1, 2),
    "5 s later": (1, 5),
}


@dataclass(frozen=True)
class Alteration:
    # `retimed` has the model's own actions, in another order or at other times.
    kind: Literal["dropped", "added", "retimed"]
    # Plays it, and says what was changed. It gives nothing if the changed model cannot be followed.
    play: Callable[[], tuple[str, Worked | None]]
    # The action that was dropped, unless its author says that it is optional.
    needed: str = ""


def described(action: dict[str, Any]) -> str:
    """An action as an author would read it: “pull (lever 2)”."""
    words = {True: "yes", False: "no"}
    details = ", ".join(
        f"{name}: {words[value]}" if isinstance(value, bool) else f"{name} {value}"
        for name, value in action.items()
        if name != "do" and value is not None
    )
    text = f"{action['do']} ({details:.80})" if details else action["do"]
    return f"“{text.replace('_', ' ')}”"


def alterations(model: Model) -> Iterator[Alteration]:
    moves = [move for move in model.moves if move.action]
    journal = model.journal
    places = [place for place, (_, action) in enumerate(journal) if not is_answer(action)]
    for place in places:
        needed = "" if moves[place].optional else described(journal[place][1])
        yield Alteration("dropped", partial(_dropped, model, place), needed)
        for by_s in SHIFTS_S:
            yield Alteration("retimed", partial(_moved, model, place, by_s))
        for purpose in ("any", "another", "the model's"):
            yield Alteration("added", partial(_added, model, f"{purpose} {place}"))
    for first, second in pairwise(places):
        if journal[first][1] != journal[second][1]:
            yield Alteration("retimed", partial(_swapped, model, first, second))
    for line, move in enumerate(model.moves):
        for by_s in HESITATIONS_S if move.action else ():
            yield Alteration("retimed", partial(_hesitating, model, line, by_s))
    for pace in PACES:
        yield Alteration("retimed", partial(_paced, model, pace))


def _played(model: Model, actions: Timed) -> Worked:
    return work(model.play.exercise, model.play.seed, actions, model.result.ended_ms)


def _named(model: Model, place: int) -> str:
    at_ms, action = model.journal[place]
    return f"{described(action)} at {clock_text(at_ms)}"


def _without(model: Model, place: int) -> Timed:
    return model.journal[:place] + model.journal[place + 1 :]


def _dropped(model: Model, place: int) -> tuple[str, Worked]:
    return f"leaves out {_named(model, place)}", _played(model, _without(model, place))


def _moved(model: Model, place: int, by_s: int) -> tuple[str, Worked]:
    at_ms, action = model.journal[place]
    to_ms = max(at_ms + by_s * 1000, 0)
    change = f"moves {_named(model, place)} to {clock_text(to_ms)}"
    return change, _played(model, [*_without(model, place), (to_ms, action)])


def _swapped(model: Model, first: int, second: int) -> tuple[str, Worked]:
    actions = list(model.journal)
    (first_ms, one), (second_ms, other) = actions[first], actions[second]
    actions[first], actions[second] = (first_ms, other), (second_ms, one)
    return f"swaps {_named(model, first)} with {described(other)}", _played(model, actions)


def _added(model: Model, purpose: str) -> tuple[str, Worked | None]:
    chance = Chance(model.play.seed, f"add {purpose}")
    at_ms = chance.between(0, model.result.ended_ms)
    choices = [action for _, action in model.journal if not is_answer(action)]
    if not purpose.startswith("the model's"):
        play = Play(model.play.exercise, model.play.seed)
        play.replay([each for each in model.journal if each[0] <= at_ms], at_ms)
        choices = [plain(control) for control in play.core.controls()] or choices
    action = chance.pick(choices)
    change = f"adds {described(action)} at {clock_text(at_ms)}"
    return change, _played(model, [*model.journal, (at_ms, action)])


def _hesitating(model: Model, line: int, by_s: int) -> tuple[str, Worked | None]:
    waits = [move.wait_s for move in model.play.exercise.solution]
    waits[line] += by_s
    move = model.moves[line]
    action = described(move.action or {"do": "wait"})
    change = f"waits {by_s} s longer before {action} at {clock_text(move.at_ms)}"
    return change, _with_waits(model, waits)


def _paced(model: Model, pace: str) -> tuple[str, Worked | None]:
    times, more_s = PACES[pace]
    waits = [move.wait_s * times + more_s for move in model.play.exercise.solution]
    return f"does everything {pace}", _with_waits(model, waits)


def _with_waits(model: Model, waits: list[float]) -> Worked | None:
    """The lines still wait for their events, so the student keeps in step with the trains."""
    exercise, seed = model.play.exercise, model.play.seed
    pairs = zip(exercise.solution, waits, strict=True)
    try:
        run = work_by(exercise, seed, [replace(move, wait_s=wait_s) for move, wait_s in pairs])
    except SolutionError:
        return None
    return run if run.has_full_marks else work(exercise, seed, run.journal, run.result.ended_ms)
