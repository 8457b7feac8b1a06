"""The test that an exercise must pass before a student meets it.

Its findings stop an exercise from being published. Its attacks only give advice.
"""

from collections.abc import Mapping
from typing import Any

import msgspec

from simulators.grading.attacks.advice import Advice, Kind, advise
from simulators.grading.attacks.attack import attack_exercise
from simulators.grading.attacks.working import Timed, Worked, actions_of, work, work_by
from simulators.grading.exercise import Exercise, read_exercise
from simulators.grading.play import Answer, Play
from simulators.grading.solution import SolutionError
from simulators.kernel.chance import Chance
from simulators.kernel.core import plain
from simulators.kernel.errors import InputError
from simulators.kernel.events import Action

SEEDS = 200


class Trial(msgspec.Struct):
    """The counts of passes and of full marks are numbers of seeds."""

    id: str
    title: str
    simulator: str
    seeds: int
    passes: bool = False
    model_full_marks: int = 0
    idle_passes: int = 0
    random_passes: int = 0
    findings: list[str] = []
    # The run that shows each of those findings.
    finding_runs: list[Advice] = []
    copies: int = 0
    copy_passes: int = 0
    altered_runs: int = 0
    same_job_runs: int = 0
    advice: list[Advice] = []


def try_exercise(document: Mapping[str, Any], seeds: int = SEEDS, *, attack: bool = True) -> Trial:
    """The model solution must score 100, idleness fail, and random pressing fail 99 times in 100.

    Raises InputError if the exercise cannot be read; any other shortcoming is a finding.
    """
    first = read_exercise(document, 0)
    trial = Trial(first.id, first.title, first.simulator, seeds)
    if first.rubric is None:
        Play(first, 0)
        trial.findings.append("It has no rubric, so it is free play and cannot be graded.")
        return trial

    shortfalls: list[tuple[str, Worked]] = []
    idled: list[Worked] = []
    guessed: list[Worked] = []
    for seed in range(seeds):
        try:
            exercise = read_exercise(document, seed)
            shortfall, model, took_ms = _model_shortfall(exercise, seed)
        except InputError as error:
            raise InputError(f"With seed {seed}: {error}" if seed else str(error)) from None
        shortfalls += [(f"With seed {seed}: {shortfall}", model)] if shortfall else []
        idled += _idling_that_passes(exercise, seed)
        if (run := _pressed_at_random(exercise, seed, took_ms)).result.passed:
            guessed.append(run)
    trial.model_full_marks = seeds - len(shortfalls)
    trial.idle_passes, trial.random_passes = len(idled), len(guessed)

    if shortfalls:
        text = (
            f"The model solution scores 100 and passes on only {trial.model_full_marks} "
            f"of {seeds} seeds. {shortfalls[0][0]}"
        )
        trial.finding_runs.append(advise("model_falls_short", "", text, shortfalls[0][1]))
    if idled:
        text = f"Doing nothing passes on {len(idled)} of {seeds} seeds."
        _report(trial, "idling_passes", text, idled, limit=0)
    if len(guessed) * 100 > seeds:
        text = f"Pressing at random passes on {len(guessed)} of {seeds} seeds; "
        _report(trial, "guessing_passes", f"{text}the limit is 1 in 100.", guessed, seeds // 100)
    trial.findings = [each.text for each in trial.finding_runs]
    trial.passes = not trial.findings
    if not attack:
        return trial
    found = attack_exercise(document, seeds)
    found.advice[:0] = trial.advice
    return msgspec.structs.replace(trial, **msgspec.structs.asdict(found))


def _report(trial: Trial, kind: Kind, text: str, passing: list[Worked], limit: int) -> None:
    """Passes that need follow-through marks are only advice: they block no file."""
    outright = sum(run.play.marked(following_through=False).passed for run in passing)
    found = trial.finding_runs if outright > limit else trial.advice
    found.append(advise(kind, "", text, passing[0]))


def _model_shortfall(exercise: Exercise, seed: int) -> tuple[str, Worked, int]:
    """What the model solution lost, if anything, its run, and how long it took."""
    try:
        model = work_by(exercise, seed, exercise.solution)
    except SolutionError as error:
        return str(error), work(exercise, seed, actions_of(error.moves)), 60_000
    lost = model.lost
    return f"“{lost[0].text}”: {lost[0].reason}" if lost else "", model, model.play.now_ms


def _idling_that_passes(exercise: Exercise, seed: int) -> list[Worked]:
    """Handing in at once, if that passes; or else waiting until the time is up, if that does."""
    play = Play(exercise, seed)
    if not play.marked().passed:
        play.advance(play.limit_ms)
    result = play.marked()
    return [Worked(play, result, [])] if result.passed else []


def _pressed_at_random(exercise: Exercise, seed: int, took_ms: int) -> Worked:
    """Press one to three times as often as the model does, in the time that the model takes.

    Pressing for the whole time limit would always drown in deductions, and so prove nothing.
    """
    play, chance = Play(exercise, seed), Chance(seed, "pressing")
    moves = max(sum(move.action is not None for move in exercise.solution), 1)
    presses = chance.between(moves, 3 * moves)
    journal: Timed = []

    def take(action: Action) -> None:
        journal.append((play.now_ms, plain(action)))
        play.apply(action)

    for at_ms in sorted(chance.between(0, took_ms) for _ in range(presses)):
        play.advance(at_ms)
        if not play.ending:
            take(_guess(play, chance) or chance.pick(play.core.controls()))
    play.advance(took_ms)
    while not play.ending and (guess := _guess(play, chance)):
        take(guess)
    return Worked(play, play.marked(), journal)


def _guess(play: Play, chance: Chance) -> Action | None:
    for question in play.open_questions.values():
        value = chance.pick(question.choices) if question.choices else chance.between(0, 20)
        return Answer(question.id, value)
    return None
