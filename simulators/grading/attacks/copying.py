"""A student who copies a classmate's actions and answers without understanding them."""

import re
from typing import Any

from simulators.grading.attacks.working import Model, Timed, Worked, is_answer, work


def copied(classmate: Model, own: Model) -> Worked:
    """The better of two copies of the classmate's run, played on this student's variant.

    One is exact. In the other the student has the wit to use their own trains' numbers and to
    act at the right moments, so that variants which differ only in those do not count.
    """
    exercise, seed, end_ms = own.play.exercise, own.play.seed, own.result.ended_ms
    adapted = _retimed(_renamed(classmate, own), own.journal)
    run = work(exercise, seed, adapted, end_ms)
    if run.result.passed or adapted == classmate.journal:
        return run
    return work(exercise, seed, classmate.journal, classmate.result.ended_ms)


def _trains(model: Model) -> list[str]:
    named = (event.facts.get("train") for event in model.play.events)
    return list(dict.fromkeys(name for name in named if isinstance(name, str) and name))


def _renamed(classmate: Model, own: Model) -> Timed:
    theirs, ours = _trains(classmate), _trains(own)
    # A train that both runs have is the same train.
    pairs = zip(
        [name for name in theirs if name not in ours],
        [name for name in ours if name not in theirs],
        strict=False,
    )
    names = dict(pairs)
    if not names:
        return classmate.journal
    any_name = re.compile(rf"(?<!\w)({'|'.join(map(re.escape, names))})(?!\w)")

    def rename(key: str, value: Any) -> Any:
        is_named = key in ("train", "value") and isinstance(value, str)
        return any_name.sub(lambda found: names[found[1]], value) if is_named else value

    return [
        (at_ms, {k: rename(k, v) for k, v in each.items()}) for at_ms, each in classmate.journal
    ]


def _retimed(actions: Timed, own: Timed) -> Timed:
    """Each action is taken when the right run takes its own action of that number."""
    moments = iter([at_ms for at_ms, action in own if not is_answer(action)])
    retimed: Timed = []
    shift_ms = 0
    for at_ms, action in actions:
        if not is_answer(action):
            shift_ms = next(moments, at_ms + shift_ms) - at_ms
        retimed.append((at_ms + shift_ms, action))
    return retimed
