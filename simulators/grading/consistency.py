"""Catching the slips that would make a rubric item silently never apply."""

import math
from collections import Counter
from collections.abc import Iterable
from graphlib import CycleError, TopologicalSorter

from simulators.grading.events import EVENTS
from simulators.grading.patterns import Pattern, kinds_in
from simulators.grading.rubric import Deduction, Goal, Question, Rubric, Step, Watch
from simulators.kernel.core import Simulator
from simulators.kernel.dangers import DANGER_EVENT, DANGER_FACTS
from simulators.kernel.errors import InputError, one_of
from simulators.kernel.events import Panel

# The events that a run has whatever its simulator.
RUN_EVENTS = {
    **{name: kind.facts for name, kind in EVENTS.kinds.items()},
    DANGER_EVENT: DANGER_FACTS,
}


def check_rubric(rubric: Rubric, simulator: Simulator) -> None:
    watches: list[Watch] = [*rubric.deductions, *rubric.critical]
    items: list[Step | Goal | Question | Watch]
    items = [*rubric.steps, *rubric.goals, *rubric.questions, *watches]
    for name, times in Counter(item.id for item in items).items():
        if times > 1:
            raise InputError(f"The rubric has {times} items with the id `{name}`.")
    if not rubric.possible_points:
        raise InputError("The rubric gives no points: give some to a step, a goal or a question.")
    _check_dangers(rubric.allow_dangers, simulator, "`allow_dangers`")

    references = [("ends_after", [rubric.ends_after] if rubric.ends_after else [])]
    for step in rubric.steps:
        _check_step(step, simulator)
        references.append((step.id, step.waits_for + step.before))
    for watch in watches:
        per = watch.per if isinstance(watch, Deduction) else None
        check_pattern(watch.on | {per: 0} if per else watch.on, simulator, f"`{watch.id}`")
        references.append((watch.id, watch.after + watch.until))
    for question in rubric.questions:
        _check_question(question)
        references.append((question.id, question.after))

    order = {step.id: step.waits_for for step in rubric.steps}
    for owner, names in references:
        for name in names:
            if name not in order:
                raise InputError(f"`{owner}` refers to `{name}`, which is not a step.")
    try:
        TopologicalSorter(order).prepare()
    except CycleError as error:
        raise InputError(f"These steps wait for each other: {one_of(error.args[1])}.") from None


def check_pattern(pattern: Pattern, simulator: Simulator, owner: str) -> None:
    if "event" not in pattern:
        raise InputError(f"{owner} needs an `event` in its `on`.")
    events = {**simulator.events, **RUN_EVENTS}
    for kind in kinds_in(pattern):
        if not isinstance(kind, str) or kind not in events:
            raise InputError(f"{owner} names the event {kind!r}. The events are: {one_of(events)}.")
        for fact in pattern:
            if fact != "event" and fact not in events[kind]:
                raise InputError(
                    f"{owner} names `{fact}`, but the facts of `{kind}` are: "
                    f"{one_of(events[kind])}."
                )
    if "danger" in pattern:
        named = pattern["danger"]
        _check_dangers(named if isinstance(named, list) else [named], simulator, owner)


def check_goals(rubric: Rubric, state: Panel) -> None:
    """Every item that looks at the state must name values that the core has."""
    items: list[Step | Goal | Watch]
    items = [*rubric.goals, *rubric.steps, *rubric.deductions, *rubric.critical]
    for item in items:
        for name in item.state:
            if name not in state:
                raise InputError(f"`{item.id}` names `{name}`, which this scenario does not have.")


def _check_step(step: Step, simulator: Simulator) -> None:
    if step.on or not step.state:
        check_pattern(step.on, simulator, f"`{step.id}`")
    elif step.window and step.window.from_s:
        raise InputError(f"`{step.id}` has no `on`, so its window cannot have a `from_s`.")
    if step.owed:
        check_pattern(step.owed, simulator, f"The `owed` of `{step.id}`")
    if step.window and step.window.to_s is not None and step.window.to_s < step.window.from_s:
        raise InputError(f"The window of `{step.id}` closes before it opens.")
    if step.essential and not step.points:
        raise InputError(f"`{step.id}` is essential, so it needs some points.")


def _check_dangers(names: Iterable[object], simulator: Simulator, owner: str) -> None:
    known = [danger.name for danger in simulator.dangers]
    for name in names:
        if name not in known:
            raise InputError(
                f"{owner} names the danger {name!r}. The dangers are: {one_of(known)}."
            )


def _check_question(question: Question) -> None:
    if not question.choices:
        if isinstance(question.answer, str) or not math.isfinite(question.answer):
            raise InputError(f"`{question.id}` has no choices, so its answer must be a number.")
    elif len(question.choices) < 2 or len(set(question.choices)) < len(question.choices):
        raise InputError(f"`{question.id}` needs two or more choices, all different.")
    elif question.answer not in question.choices:
        raise InputError(f"The answer to `{question.id}` is not one of its choices.")
    ids = [each for each in question.choice_ids if each]
    if len(set(ids)) < len(ids):
        raise InputError(f"Two choices of `{question.id}` have the same id.")
    if question.choice_ids and len(question.choice_ids) != len(question.choices):
        raise InputError(f"`{question.id}` needs as many `choice_ids` as it has choices.")
