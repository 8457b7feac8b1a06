"""Every attack on one exercise, within a fixed amount of work."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import msgspec

from simulators.grading.attacks import giveaways, weaknesses
from simulators.grading.attacks.advice import Advice, advise
from simulators.grading.attacks.alterations import alterations
from simulators.grading.attacks.copying import copied
from simulators.grading.attacks.working import Model, work_by
from simulators.grading.exercise import read_exercise
from simulators.grading.moves import SolutionError
from simulators.kernel.chance import Chance

SEEDS = 200
# The first seeds are studied closely: their models are changed, and their questions are read.
SEEDS_STUDIED = 24
# For each seed, so many changed runs are played, or fewer where they would have more events.
ALTERED_RUNS_A_SEED = 2
EVENTS_A_SEED = 400
MOST_ADVICE = 30


class Attack(msgspec.Struct):
    copies: int = 0
    copy_passes: int = 0
    altered_runs: int = 0
    # Of those, the ones that did the model's job in another order or at another pace.
    same_job_runs: int = 0
    advice: list[Advice] = []

    @property
    def can_be_copied(self) -> bool:
        return self.copy_passes * 10 > self.copies

    def note(self, found: Iterable[Advice]) -> None:
        for advice in found:
            given = {(each.kind, each.subject) for each in self.advice}
            if (advice.kind, advice.subject) not in given and len(given) < MOST_ADVICE:
                self.advice.append(advice)


def attack_exercise(document: Mapping[str, Any], seeds: int = SEEDS) -> Attack:
    """Seeds whose model does not earn full marks are passed over: the trial reports those."""
    attack = Attack()
    studied: list[Model] = []
    copy_advice: list[Advice] = []
    classmate = None
    for model in _models(document, seeds + 1):
        attack.note(weaknesses.judge_models(model))
        if len(studied) < SEEDS_STUDIED:
            studied.append(model)
        if classmate:
            run = copied(classmate, model)
            attack.copies += 1
            attack.copy_passes += run.result.passed
            if run.result.passed and not copy_advice:
                copy_advice.append(advise("copy_passes", "", "", run))
        classmate = model
    if not studied:
        return attack
    if attack.can_be_copied and not studied[0].play.exercise.same_for_everyone:
        text = (
            f"A blind copy of a classmate's run passes {attack.copy_passes} times in "
            f"{attack.copies}. Let the variants change what has to be done, or say that the "
            "exercise is the same for everyone."
        )
        attack.note(msgspec.structs.replace(each, text=text) for each in copy_advice)
    for model in studied:
        attack.note(weaknesses.judge_point(model))
    attack.note(giveaways.by_length(studied))
    attack.note(giveaways.on_the_screen(studied))
    _alter(attack, studied, seeds)
    return attack


def _models(document: Mapping[str, Any], seeds: int) -> Iterator[Model]:
    for seed in range(seeds):
        exercise = read_exercise(document, seed)
        try:
            model = work_by(exercise, seed, exercise.solution) if exercise.rubric else None
        except SolutionError:
            continue
        if model and not model.lost:
            yield model


def _alter(attack: Attack, models: list[Model], seeds: int) -> None:
    """Each change is tried on one model before any is tried on a second."""
    events = max(len(model.play.events) for model in models) or 1
    runs = max(min(ALTERED_RUNS_A_SEED * seeds, EVENTS_A_SEED * seeds // events), 1)
    changes = [list(alterations(model)) for model in models]
    places = Chance(0, "alterations").shuffled(range(max(map(len, changes))))
    for turn in range(len(models)):
        for place in places:
            which = (turn + place) % len(models)
            if attack.altered_runs == runs:
                return
            if place >= len(changes[which]):
                continue
            model, how = models[which], changes[which][place]
            change, run = how.play()
            attack.altered_runs += 1
            if run:
                is_retimed = how.kind == "retimed"
                attack.same_job_runs += is_retimed and weaknesses.is_the_same_job(model, run)
                attack.note(weaknesses.judge_altered(model, how, change, run))
