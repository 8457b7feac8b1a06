"""Where an exercise document that was made from a stored file goes: to a run, or the workshop."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect

from railtrainer.authoring.drafts import create_draft, start_publishing
from railtrainer.materials.models import StoredFile
from railtrainer.runs.attempts import start_unassigned
from railtrainer.runs.models import RunMode


def open_run(
    file: StoredFile, document: dict[str, Any], mode: RunMode | None = None
) -> HttpResponse:
    return redirect("run", start_unassigned(user=file.owner, document=document, mode=mode).pk)


def publish_exercise(file: StoredFile, document: dict[str, Any]) -> HttpResponse:
    """Make it an exercise that the file's owner can assign. Raises InputError."""
    exercise = create_draft(owner=file.owner, document=document)
    start_publishing(exercise=exercise)
    return redirect("own_exercise", exercise.pk)
