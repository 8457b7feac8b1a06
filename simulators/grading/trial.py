"""The test that an exercise must pass before a student meets it.

Its findings stop an exercise from being published. Its attacks only give advice.
"""

from collections.abc import Mapping
from typing import Any

import msgspec

from simulators.grading.attacks.advice import Advice, advise
from simulators.grading.attacks.attack import attack_exercise
from simulators.grading.attacks.working import Timed, Worked
from simulators.grading.exercise import Exercise, read_exercise
from simulators.grading.play import Answer, Play
from simulators.grading.solution import SolutionError, solve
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

    first_shortfall = ""
    guessed: list[Worked] = []
    for seed in range(seeds):
        try:
            exercise = read_exercise(document, seed)
            shortfall, took_ms = _model_shortfall(exercise, seed)
        except InputError as error:
            raise InputError(f"With seed {seed}: {error}" if seed else str(error)) from None
        trial.model_full_marks += not shortfall
        if shortfall and not first_shortfall:
            first_shortfall = f"With seed {seed}: {shortfall}"
        trial.idle_passes += _idling_passes(exercise, seed)
        if (run := _pressed_at_random(exercise, seed, took_ms)).result.passed:
            guessed.append(run)
    trial.random_passes = len(guessed)

    if first_shortfall:
        trial.findings.append(
            f"The model solution scores 100 and passes on only {trial.model_full_marks} "
            f"of {seeds} seeds. {first_shortfall}"
        )
    if trial.idle_passes:
        trial.findings.append(f"Doing nothing passes on {trial.idle_passes} of {seeds} seeds.")
    if len(guessed) * 100 > seeds:
        text = f"Pressing at random passes on {len(guessed)} of {seeds} seeds; "
        text += "the limit is 1 in 100."
        if sum(_passes(run.play) for run in guessed) * 100 > seeds:
            trial.findings.append(text)
        else:
            trial.advice.append(advise("guessing_passes", "", text, guessed[0]))
    trial.passes = not trial.findings
    if not attack:
        return trial
    found = attack_exercise(document, seeds)
    found.advice[:0] = trial.advice
    return msgspec.structs.replace(trial, **msgspec.structs.asdict(found))


def _passes(play: Play) -> bool:
    """Without follow-through marks, which never stop a file from being published."""
    return play.marked(following_through=False).passed


def _model_shortfall(exercise: Exercise, seed: int) -> tuple[str, int]:
    """What the model solution lost, if anything, and how long it took."""
    try:
        play, _ = solve(exercise, seed)
    except SolutionError as error:
        return str(error), 60_000
    lost = next((mark for mark in play.marked().marks if not mark.good), None)
    return f"“{lost.text}”: {lost.reason}" if lost else "", play.now_ms


def _idling_passes(exercise: Exercise, seed: int) -> bool:
    """Whether handing in at once passes, or waiting until the time is up does."""
    play = Play(exercise, seed)
    at_once = _passes(play)
    play.advance(play.limit_ms)
    return at_once or _passes(play)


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
