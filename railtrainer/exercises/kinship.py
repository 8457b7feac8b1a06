"""Telling whether two exercises are the same one, or a copy and its original."""

from collections.abc import Collection

from railtrainer.exercises.access import entries
from railtrainer.exercises.catalogue import Entry, catalogue
from railtrainer.exercises.models import OwnExercise


def origin_of(exercise_id: str) -> str:
    return _origins([exercise_id])[exercise_id]


def is_akin_to_any(exercise_id: str, others: Collection[str]) -> bool:
    """A copy that came in as a file has no origin, so it is known by what it sets up."""
    origins = _origins([exercise_id, *others])
    if origins[exercise_id] in {origins[each] for each in others}:
        return True
    found, built_in = entries([exercise_id, *others]), catalogue().exercises
    return exercise_id in found and any(
        _situation(found[each]) == _situation(found[exercise_id])
        for each in others
        if each in found and not (each in built_in and exercise_id in built_in)
    )


def _origins(ids: Collection[str]) -> dict[str, str]:
    own = OwnExercise.objects.filter(pk__in=set(ids) - set(catalogue().exercises))
    return {each: each for each in ids} | dict(own.exclude(origin="").values_list("pk", "origin"))


def _situation(entry: Entry) -> list[object]:
    return [entry.document.get(key) or None for key in ("simulator", "scenario", "script", "vary")]
