"""Finding an exercise, whether it is built in or an instructor's own."""

from collections.abc import Iterable

from railtrainer.accounts.models import User
from railtrainer.exercises.catalogue import Entry, catalogue, entry_for
from railtrainer.exercises.models import OwnExercise


def entries(ids: Iterable[str]) -> dict[str, Entry]:
    """The published exercises with these ids, in one query at most."""
    built_in, wanted = catalogue().exercises, set(ids)
    own = OwnExercise.objects.filter(pk__in=wanted - set(built_in), published__isnull=False)
    found = {each: built_in[each] for each in wanted if each in built_in}
    return found | {each.pk: entry_for(each.published) for each in own.only("published")}


def entry(exercise_id: str) -> Entry | None:
    return entries([exercise_id]).get(exercise_id)


def published_by(user: User) -> list[Entry]:
    own = (
        user.own_exercises.filter(published__isnull=False)
        .order_by("title")
        .only("owner", "published")
    )
    return [entry_for(each.published) for each in own]
