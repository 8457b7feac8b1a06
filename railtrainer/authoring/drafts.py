"""Saving an instructor's exercise, and publishing it if it passes its trial."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import msgspec
from django.db import transaction
from django.utils import timezone

from railtrainer.accounts.models import User
from railtrainer.exercises.models import OwnExercise
from railtrainer.jobs import queue
from railtrainer.jobs.background import start_job
from railtrainer.jobs.control import current_job
from railtrainer.jobs.isolation import try_isolated
from simulators.grading.attacks.advice import Advice
from simulators.grading.attacks.attack import attack_exercise
from simulators.grading.exercise import read_exercise
from simulators.grading.play import Play
from simulators.grading.trial import try_exercise
from simulators.kernel.errors import InputError

LARGEST_DOCUMENT_BYTES = 2_000_000
TRIAL_S = 600
TRIAL_MB = 1000
CAPS = {"seconds": TRIAL_S, "megabytes": TRIAL_MB}
PLACEHOLDER_BRIEF = "Say here what the student is to do."
NO_BRIEF = "The brief still has the text that it began with. Say in it what the student is to do."


def create_draft(*, owner: User, document: Mapping[str, Any], origin: str = "") -> OwnExercise:
    """Store a new exercise under an id of its own. Raises InputError if it cannot be run."""
    exercise = OwnExercise(owner=owner, origin=origin)
    save_draft(exercise=exercise, document=document)
    return exercise


def save_draft(*, exercise: OwnExercise, document: Mapping[str, Any]) -> None:
    """Change the draft. What is published, and every run already started, stays as it is."""
    document = {**document, "id": exercise.id}
    variant = read_exercise(document, 0)
    encoded = msgspec.json.encode(document)
    if len(encoded) > LARGEST_DOCUMENT_BYTES:
        raise InputError(f"The exercise is over the limit of {LARGEST_DOCUMENT_BYTES // 10**6} MB.")
    if variant.rubric is None:
        raise InputError("The exercise has no rubric, so it cannot be marked. Add a step.")
    if variant.shared_as:
        raise InputError("Take `shared_as` out of the exercise. Only a run's own copy has it.")
    Play(variant, 0)
    exercise.title, exercise.draft = variant.title, msgspec.json.decode(encoded)
    exercise.findings, exercise.trial_runs, exercise.tried_since = [], [], None
    changed = ["title", "draft", "findings", "trial_runs", "tried_since", "changed_at"]
    exercise.save(update_fields=None if exercise._state.adding else changed)
    cancel_trial(exercise=exercise)


def is_on_trial(exercise: OwnExercise) -> bool:
    """If this is false while `tried_since` is set, the trial was cancelled or cut short."""
    if exercise.tried_since is None:
        return False
    if queue.is_under_way(_trial_key(exercise)):
        return True
    # It may have ended since the exercise was read.
    exercise.refresh_from_db(fields=["tried_since", "findings", "trial_runs", "published"])
    return False


@transaction.atomic
def start_publishing(*, exercise: OwnExercise) -> None:
    """Put the draft on trial in the background."""
    cancel_trial(exercise=exercise)
    exercise.tried_since, exercise.findings, exercise.trial_runs = timezone.now(), [], []
    exercise.save(update_fields=["tried_since", "findings", "trial_runs"])
    start_job(
        lambda: publish(exercise=exercise),
        owner_id=exercise.owner_id,
        title=f"The trial of “{exercise.title}”",
        key=_trial_key(exercise),
    )


def cancel_trial(*, exercise: OwnExercise) -> None:
    queue.cancel(key=_trial_key(exercise))


def _trial_key(exercise: OwnExercise) -> str:
    return f"trial {exercise.pk}"


def publish(*, exercise: OwnExercise) -> list[str]:
    """Run the trial that `validate exercise` runs, and publish if it has no findings.

    Its attacks follow as a job of their own. They give only advice, so they cannot stop that.
    """
    # If the draft was edited meanwhile, this trial says nothing about it.
    unedited = OwnExercise.objects.filter(pk=exercise.pk, tried_since=exercise.tried_since)
    if PLACEHOLDER_BRIEF.casefold().rstrip(".") in str(exercise.draft["brief"]).casefold():
        unedited.update(findings=[NO_BRIEF], trial_runs=[], tried_since=None)
        return [NO_BRIEF]
    trial, problem = try_isolated(partial(try_exercise, attack=False), exercise.draft, **CAPS)
    findings = trial.findings if trial else [problem]
    runs = _listed(trial.finding_runs, blocks=True) + _listed(trial.advice) if trial else []
    if findings:
        unedited.update(findings=findings, trial_runs=runs, tried_since=None)
        return findings
    unedited.update(findings=[], published=exercise.draft, can_be_copied=None)
    current_job().report(1, 2)
    attack, problem = try_isolated(attack_exercise, exercise.draft, **CAPS)
    if attack:
        runs += _listed(attack.advice)
        # An edit of the draft leaves this true of what is published.
        still_published = OwnExercise.objects.filter(pk=exercise.pk, published=exercise.draft)
        still_published.update(can_be_copied=attack.can_be_copied)
    else:
        runs.append({"text": f"The search for weak places did not finish. {problem}"})
    unedited.update(trial_runs=runs, tried_since=None)
    return []


def _listed(found: list[Advice], *, blocks: bool = False) -> list[dict[str, Any]]:
    return [msgspec.to_builtins(each) | {"blocks": blocks} for each in found]
