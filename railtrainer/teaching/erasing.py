"""Erasing one person's data, and deleting a class. Neither can be undone."""

import secrets

from axes.utils import reset as forget_wrong_passwords
from django.db import transaction
from django.db.models import ProtectedError, QuerySet

from railtrainer.accounts.models import Role, Slip, User
from railtrainer.assignments.models import Task
from railtrainer.courses.access import courses_of
from railtrainer.courses.audit import new_entry
from railtrainer.courses.models import AuditEntry, Course, Status
from railtrainer.grades.models import Regrade
from railtrainer.grades.regrading import remove
from railtrainer.jobs.control import current_job
from railtrainer.runs.journal import revoke, revoke_sockets
from railtrainer.runs.models import Run, RunMode
from railtrainer.storage.batches import in_batches
from railtrainer.teaching.people import end_what_they_issued
from railtrainer.teaching.stand_in import discard_stand_in
from railtrainer.web.errors import NotNowError

RUNS_AT_A_TIME = 10


def why_cannot_erase(user: User) -> str:
    if user.is_owner:
        return "This person owns the installation. Take that role from them first."
    for course in courses_of(user, Role.INSTRUCTOR):
        if course.members.filter(role=Role.INSTRUCTOR, status=Status.ACTIVE).count() == 1:
            return f"Nobody else teaches “{course}”. Add an instructor to it, or delete it."
    return ""


def erase_person(*, user: User, by: User) -> None:
    """If this is cut short, the account stays closed, and it can be done again."""
    if why := why_cannot_erase(user):
        raise NotNowError(why)
    current_job().must_finish()
    User.objects.filter(pk=user.pk).update(is_active=False)
    revoke_sockets(user_id=user.pk)
    for merged in user.merged_accounts.all():
        erase_person(user=merged, by=by)
    _delete_runs(user.runs.all())
    with transaction.atomic():
        for stand_in in user.stand_ins.all():
            discard_stand_in(stand_in)
        for place in user.memberships.filter(role=Role.STUDENT).select_related("course"):
            new_entry("person_erased", course=place.course, by=by).save()
        AuditEntry.objects.filter(student=user).delete()
        assigned = Task.objects.values("exercise_id")
        for owned in (user.adjustments, user.memberships, user.readings, user.own_lessons):
            owned.all().delete()
        user.own_exercises.exclude(pk__in=assigned).delete()
        forget_wrong_passwords(username=user.username)
        try:
            user.delete()
        except ProtectedError:
            _leave_only_a_number(user)


def _leave_only_a_number(user: User) -> None:
    """Other people's records name this account as their author, so its row must stay."""
    for relation in User._meta.related_objects:
        if relation.field.name == "owner" and relation.related_name != "own_exercises":
            relation.related_model._default_manager.filter(owner=user).delete()
    end_what_they_issued(user=user)
    Slip.objects.filter(user=user).delete()
    user.username, user.name = f"erased-{secrets.token_hex(6)}", "Erased person"
    user.is_active, user.role, user.last_login, user.merged_into = False, Role.STUDENT, None, None
    user.set_unusable_password()
    user.save()


def accounts_only_for(course: Course) -> QuerySet[User]:
    """The students whose accounts were made for this class, and who are in no other."""
    at_home = course.members.filter(is_home=True, role=Role.STUDENT, user__role=Role.STUDENT)
    elsewhere = Course.objects.exclude(pk=course.pk)
    return User.objects.filter(pk__in=at_home.values("user")).exclude(
        memberships__course__in=elsewhere
    )


def delete_course(*, course: Course, by: User, with_accounts: bool = False) -> None:
    """If this is cut short, the class stays archived, and it can be done again."""
    runs = Run.objects.filter(assignment__course=course)
    if runs.filter(mode=RunMode.EXAM, finished_at=None, user__stands_in_for=None).exists():
        raise NotNowError("A student is in one of its exams. End the exam first.")
    current_job().must_finish()
    Course.objects.filter(pk=course.pk).update(is_archived=True)
    for regrade in Regrade.objects.filter(assignment__course=course):
        remove(regrade)
    _delete_runs(runs)
    _delete_runs(Run.objects.filter(sharing__task__assignment__course=course))
    for some in in_batches(list(accounts_only_for(course)) if with_accounts else [], 1):
        erase_person(user=some[0], by=by)
    with transaction.atomic():
        for stand_in in User.objects.filter(memberships__course=course).exclude(stands_in_for=None):
            discard_stand_in(stand_in)
        Slip.objects.filter(user__in=course.members.filter(is_home=True).values("user")).delete()
        course.delete()


def _delete_runs(runs: QuerySet[Run]) -> None:
    revoke(runs)
    ids = list(runs.values_list("pk", flat=True))
    for some in in_batches(ids, RUNS_AT_A_TIME):
        Run.objects.filter(pk__in=some).only("pk").delete()
