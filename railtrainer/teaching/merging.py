"""Making one student of two accounts in a class."""

from django.db import transaction
from django.db.models import Q

from railtrainer.accounts.models import Slip, User
from railtrainer.assignments.models import Adjustment, Assignment
from railtrainer.courses.audit import new_entry
from railtrainer.courses.models import Membership, Status
from railtrainer.exercises.models import Reading
from railtrainer.grades.audit import AssignmentChange, changing_students
from railtrainer.runs.journal import revoke_sockets
from railtrainer.runs.models import Run, RunMode
from railtrainer.web.errors import NotNowError

DETAILS = ("roster_login", "email", "student_id", "canvas_id", "section", "extra_percent")
OWN_TERMS = (
    *("extra_s", "extra_attempts", "score", "is_excused"),
    *("opens_at", "due_at", "closes_at", "ended_at"),
)


def closes_its_account(place: Membership) -> bool:
    """An account that has a life outside this class is only taken out of the class."""
    # An account that a learning platform made has no password, and no home class.
    has_no_password = not (place.user.has_usable_password() or place.user.is_instructor)
    return (place.can_be_reset or has_no_password) and not place.user.memberships.exclude(
        pk=place.pk
    ).exists()


@transaction.atomic
def merge_students(*, keep: Membership, other: Membership, by: User) -> None:
    """`keep` gets the other's work in this class, and the details that it lacks."""
    course, ids = keep.course, [keep.user_id, other.user_id]
    if other.course_id != course.pk or keep.pk == other.pk or keep.status != Status.ACTIVE:
        raise NotNowError("Choose two different students of this class.")
    in_class = Run.objects.filter(assignment__course=course)
    if in_class.filter(user__in=ids, mode=RunMode.EXAM, finished_at=None).exists():
        raise NotNowError("One of them is in an exam. Merge the accounts when it has ended.")
    touched = course.assignments.filter(
        Q(pk__in=in_class.filter(user__in=ids).values("assignment"))
        | Q(pk__in=Adjustment.objects.filter(user__in=ids).values("assignment"))
    )
    with changing_students(touched, [keep.user_id], by, AssignmentChange("accounts_merged")):
        revoke_sockets(user_id=other.user_id)
        for assignment in touched:
            _merge_work(assignment, keep.user, other.user)
        # What a roster said of the student is the school's own record, so it comes first.
        if other.is_from_a_roster and not keep.is_from_a_roster:
            keep.name, keep.surname = other.name, other.surname
        for name in DETAILS:
            setattr(keep, name, getattr(keep, name) or getattr(other, name))
        keep.save()
        if closes_its_account(other):
            _close_account(other.user, keep.user)
        other.delete()
        new_entry("accounts_merged", course=course, by=by, student_id=keep.user_id).save()


def _merge_work(assignment: Assignment, keep: User, other: User) -> None:
    runs = assignment.runs.filter(user__in=[keep, other]).order_by("started_at")
    # Attempts are numbered again in the order in which they were made.
    numbers: dict[int | None, dict[tuple[int, int], int]] = {}
    for pk, user_id, task_id, attempt in list(runs.values_list("pk", "user", "task", "attempt")):
        seen = numbers.setdefault(None if assignment.is_exam else task_id, {})
        number = seen.setdefault((user_id, attempt), len(seen) + 1)
        Run.objects.filter(pk=pk).update(user=keep, attempt=number)
    if theirs := assignment.adjustments.filter(user=other).first():
        own, _ = assignment.adjustments.get_or_create(user=keep)
        for name in OWN_TERMS:
            if getattr(own, name) == getattr(Adjustment(), name):
                setattr(own, name, getattr(theirs, name))
        own.save()
        theirs.delete()


def _close_account(other: User, keep: User) -> None:
    """Its row stays, because the audit log names it. Its practice and its files move."""
    other.runs.filter(assignment=None).update(user=keep)
    for lesson_id in other.readings.values_list("lesson_id", flat=True):
        Reading.objects.get_or_create(user=keep, lesson_id=lesson_id)
    for relation in User._meta.related_objects:
        if relation.field.name == "owner":
            relation.related_model._default_manager.filter(owner=other).update(owner=keep)
    Slip.objects.filter(user=other).delete()
    other.is_active, other.merged_into = False, keep
    other.set_unusable_password()
    other.save()
