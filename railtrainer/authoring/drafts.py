"""Saving an instructor's exercise, and publishing it if it passes its trial."""

import logging
from collections.abc import Mapping
from datetime import timedelta
from typing import Any

import msgspec
from django.utils import timezone

from railtrainer.accounts.models import User
from railtrainer.background import in_background
from railtrainer.exercises.models import OwnExercise
from railtrainer.isolation import LONGEST_QUEUE_S, OverCapError, run_isolated
from simulators.grading.exercise import read_exercise
from simulators.grading.play import Play
from simulators.grading.trial import try_exercise
from simulators.kernel.errors import InputError

logger = logging.getLogger(__name__)

LARGEST_DOCUMENT_BYTES = 2_000_000
TRIAL_S = 600
TRIAL_MB = 1000


def create_draft(*, owner: User, document: Mapping[str, Any]) -> OwnExercise:
    """Store a new exercise under an id of its own. Raises InputError if it cannot be run."""
    exercise = OwnExercise(owner=owner)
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
        raise InputError("The exercise has no rubric, so there is nothing to mark it by.")
    Play(variant, 0)
    exercise.title, exercise.draft = variant.title, msgspec.json.decode(encoded)
    exercise.findings, exercise.tried_since = [], None
    changed = ["title", "draft", "findings", "tried_since", "changed_at"]
    exercise.save(update_fields=None if exercise._state.adding else changed)


def is_on_trial(exercise: OwnExercise) -> bool:
    """A trial older than its caps allow was lost with the server that ran it."""
    longest = timedelta(seconds=TRIAL_S + LONGEST_QUEUE_S)
    return exercise.tried_since is not None and timezone.now() - exercise.tried_since < longest


def start_publishing(*, exercise: OwnExercise) -> None:
    """Put the draft on trial in the background."""
    exercise.tried_since, exercise.findings = timezone.now(), []
    exercise.save(update_fields=["tried_since", "findings"])
    in_background(lambda: publish(exercise=exercise))


def publish(*, exercise: OwnExercise) -> list[str]:
    """Run the trial that `validate exercise` runs, and publish if it finds nothing."""
    try:
        trial = run_isolated(try_exercise, exercise.draft, seconds=TRIAL_S, megabytes=TRIAL_MB)
        findings = trial.findings
    except (InputError, OverCapError) as error:
        findings = [str(error)]
    except Exception:
        logger.exception("The trial of %s failed", exercise.pk)
        findings = ["The simulator failed during the trial. The server's log has the details."]
    outcome = {} if findings else {"published": exercise.draft}
    # If the draft was edited meanwhile, this trial says nothing about it.
    OwnExercise.objects.filter(pk=exercise.pk, tried_since=exercise.tried_since).update(
        findings=findings, tried_since=None, **outcome
    )
    return findings
