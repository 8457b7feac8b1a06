"""Judging the marks that a model run, or a changed one, was given."""

from collections import Counter
from collections.abc import Iterator, Sequence

from simulators.grading.attacks.advice import Advice, advise
from simulators.grading.attacks.alterations import Alteration
from simulators.grading.attacks.working import Model, Worked, work, work_by
from simulators.grading.moves import SolutionError
from simulators.grading.result import Mark
from simulators.grading.rubric import Deduction, Rubric, Step
from simulators.kernel.dangers import DANGER_EVENT, danger_name
from simulators.kernel.events import Event, is_measure

# A model may end with its last action. What that action brings about is part of the job.
SETTLING_MS = 3000


def judge_models(model: Model) -> Iterator[Advice]:
    exercise, seed, rubric = model.play.exercise, model.play.seed, model.play.rubric
    for event in model.play.dangers():
        if (name := danger_name(event)) not in rubric.allow_dangers:
            text = (
                f"The model solution does something dangerous: {event.text} So the danger "
                f"`{name}` fails no student here. Correct the model, or allow that danger by name."
            )
            yield advise("model_danger", name, text, model)
    for other in exercise.other_solutions:
        try:
            run = work_by(exercise, seed, other.solution)
        except SolutionError as error:
            text = f"The solution “{other.title}” cannot be followed. {error}"
            yield advise("other_solution", other.title, text, model)
            continue
        if run.lost:
            text = f"The solution “{other.title}” does not earn full marks. {_loss(run.lost[0])}"
            yield advise("other_solution", other.title, text, run)


def judge_point(model: Model) -> Iterator[Advice]:
    """An exercise says what it tests, and a student who does nothing does not show that."""
    idle = work(model.play.exercise, model.play.seed, [], model.result.ended_ms)
    if not model.play.rubric.tests:
        text = "The exercise does not say what it tests. Say so in its rubric."
        yield advise("no_point", "tests", text, model)
    if idle.result.sound:
        text = (
            "A student who does nothing meets every goal and loses no essential mark, so only the "
            "score decides who passes. Mark as essential the items that show what is tested."
        )
        yield advise("no_point", "essential", text, idle)


def judge_altered(model: Model, how: Alteration, change: str, run: Worked) -> Iterator[Advice]:
    student, result = f"A student who {change}", run.result
    if result.passed and (accident := _accident(model, run)):
        text = f"{student} passes, although this happened: {accident.text}"
        yield advise("unsafe_passes", accident.kind, text, run)
    if how.needed and run.has_full_marks:
        text = (
            f"{student} still earns full marks. Add a step or a goal for it, or say in the "
            "model solution that it is optional."
        )
        yield advise("unchecked_action", how.needed, text, run)
    if result.passed and not _names_its_evidence(model.play.rubric):
        for mark in run.lost:
            if mark.kind == "step" and how.kind == "dropped":
                text = (
                    f"{student} passes without “{mark.text}”. If that step is the point of the "
                    "exercise, mark it as essential."
                )
                yield advise("no_point", "example", text, run)
    if any(mark.kind in ("critical", "goal") for mark in run.lost):
        return
    if how.kind == "retimed" and (unfair := _unfair_loss(model, run)):
        text = (
            f"{student} does the same job safely, but scores {result.score:g}. {_loss(unfair)} "
            "Ask for that order or time only if the railway needs it, and then give the reason."
        )
        yield advise("right_work_loses", unfair.id, text, run)
    if unasked := _question_lost_with_a_step(run):
        text = (
            f"{student} misses a step, and is then never asked “{unasked.text}”, so one mistake "
            "costs twice. Ask the question after something that happens anyway."
        )
        yield advise("costs_twice", unasked.id, text, run)


def is_the_same_job(model: Model, run: Worked) -> bool:
    """Whether the same things happened as in the model run, in any order and at any times."""
    for each in (model, run):
        each.play.advance(each.result.ended_ms + SETTLING_MS)
    wanted = _happenings(model.play.events)
    return Counter(wanted) == Counter(_happenings(run.play.events)[: len(wanted)])


def _happenings(events: Sequence[Event]) -> list[object]:
    return [
        (event.kind, *(item for item in event.facts.items() if not is_measure(item[0])))
        for event in events
        if not event.secret and not event.kind.startswith("question_")
    ]


def _accident(model: Model, run: Worked) -> Event | None:
    """An alarming event that the model run does not have, and that no allowed danger led to."""
    usual = {event.kind for event in model.play.events}
    for event in run.play.events:
        if event.at_ms > run.result.ended_ms or event.kind == DANGER_EVENT:
            return None
        if event.tone == "danger" and event.kind not in usual:
            return event
    return None


def _names_its_evidence(rubric: Rubric) -> bool:
    flags = [each.essential for each in rubric.steps] + [q.essential for q in rubric.questions]
    return bool(rubric.tests) or any(flags) or any(each.essential for each in rubric.deductions)


def _unfair_loss(model: Model, run: Worked) -> Mark | None:
    """A mark lost for order or time alone, with no reason given and nothing measured."""
    if not run.lost or not is_the_same_job(model, run):
        return None
    items: list[Step | Deduction] = [*run.play.rubric.steps, *run.play.rubric.deductions]
    justified = {item.id for item in items if item.because or _is_measured(item)}
    return None if any(mark.id in justified for mark in run.lost) else run.lost[0]


def _is_measured(item: Step | Deduction) -> bool:
    per = [item.per] if isinstance(item, Deduction) and item.per else []
    return any(map(is_measure, [*item.on, *item.state, *per]))


def _question_lost_with_a_step(run: Worked) -> Mark | None:
    if any(mark.essential and mark.kind != "question" for mark in run.lost):
        return None
    asked = {each.facts["question"] for each in run.play.events if each.kind == "question_asked"}
    if not any(mark.kind == "step" for mark in run.lost):
        return None
    return next((m for m in run.lost if m.kind == "question" and m.id not in asked), None)


def _loss(mark: Mark) -> str:
    return f"It loses “{mark.text}”: {mark.reason}"
