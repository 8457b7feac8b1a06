"""Finding an exercise or a lesson, whether it is built in or an instructor's own."""

from collections.abc import Iterable
from uuid import UUID

from django.db.models import Q, QuerySet
from django.http import Http404
from django.shortcuts import get_object_or_404

from railtrainer.accounts.models import Role, User
from railtrainer.courses.access import courses_of
from railtrainer.courses.models import Membership, Status
from railtrainer.exercises.catalogue import Entry, Lesson, catalogue, entry_for
from railtrainer.exercises.models import LessonPicture, OwnExercise, OwnLesson

Choices = list[tuple[str, list[tuple[str, str]]]]


def entries(ids: Iterable[str]) -> dict[str, Entry]:
    """The published exercises with these ids, in one query at most."""
    built_in, wanted = catalogue().exercises, set(ids)
    own = OwnExercise.objects.filter(pk__in=wanted - set(built_in), published__isnull=False)
    found = {each: built_in[each] for each in wanted if each in built_in}
    return found | {each.pk: entry_for(each.published) for each in own.only("published")}


def playable(user: User, exercise_id: str) -> Entry:
    """A built-in exercise, or one that the user has published. Students meet others as set."""
    if entry := catalogue().exercises.get(exercise_id):
        return entry
    own = user.own_exercises.filter(pk=exercise_id, published__isnull=False).first()
    if own is None:
        raise Http404
    return entry_for(own.published)


def exercise_choices(user: User, already_set: Iterable[str] = ()) -> Choices:
    """What an instructor may assign. One that a colleague has already set stays on the list."""
    own = OwnExercise.objects.filter(Q(owner=user) | Q(pk__in=already_set), published__isnull=False)
    groups = [
        (
            shelf.simulator.title,
            [
                (each.id, _labelled(each.title, each.is_same_for_everyone))
                for each in shelf.exercises
            ],
        )
        for shelf in catalogue().shelves
    ]
    # If the trial has not tried to copy it, it is judged by whether anything in it varies.
    is_same = Q(can_be_copied=True) | Q(published__same_for_everyone=True)
    is_same |= Q(can_be_copied=None) & ~Q(published__has_key="vary")
    same = set(own.filter(is_same).values_list("pk", flat=True))
    titles = own.order_by("title").values_list("pk", "title")
    groups.append(("Your own", [(pk, _labelled(title, pk in same)) for pk, title in titles]))
    return [group for group in groups if group[1]]


def _labelled(title: str, is_same_for_everyone: bool) -> str:
    return f"{title} (the same for everyone)" if is_same_for_everyone else title


def free_play_choices() -> Choices:
    return [
        (shelf.simulator.title, [(entry.id, entry.title) for entry in shelf.free_play])
        for shelf in catalogue().shelves
    ]


def own_lessons_for(user: User) -> QuerySet[OwnLesson]:
    """The user's own lessons, and the published ones of the instructors of their classes."""
    teachers = Membership.objects.filter(
        course__in=courses_of(user, *Role), role=Role.INSTRUCTOR, status=Status.ACTIVE
    )
    return OwnLesson.objects.filter(
        Q(owner=user) | Q(owner__in=teachers.values("user"), is_draft=False)
    )


def lesson_choices(user: User, already_set: Iterable[str] = ()) -> Choices:
    own = OwnLesson.objects.filter(Q(owner=user, is_draft=False) | Q(pk__in=already_set))
    groups = [
        (shelf.simulator.title, [(each.id, each.title) for each in shelf.lessons])
        for shelf in catalogue().shelves
    ]
    groups.append(("Your own", list(own.values_list("pk", "title"))))
    return [group for group in groups if group[1]]


def lesson_picture(user: User, picture_id: UUID) -> LessonPicture:
    return get_object_or_404(LessonPicture, pk=picture_id, lesson__in=own_lessons_for(user))


def lesson_named(user: User, lesson_id: str | None) -> Lesson | None:
    if not lesson_id or lesson_id in catalogue().lessons:
        return catalogue().lessons.get(lesson_id or "")
    own = own_lessons_for(user).filter(pk=lesson_id).first()
    return Lesson(own.id, own.title, own.summary, own.bench, own.markdown) if own else None


def authored_exercise(user: User, exercise_id: str) -> OwnExercise:
    return get_object_or_404(user.own_exercises, pk=exercise_id)


def authored_lesson(user: User, lesson_id: str) -> OwnLesson:
    return get_object_or_404(user.own_lessons, pk=lesson_id)
