"""The only ways to fetch an assignment for a user. An outsider gets 404."""

from django.db.models import Q, QuerySet
from django.shortcuts import get_object_or_404

from railtrainer.accounts.models import Role, User
from railtrainer.assignments.models import Assignment
from railtrainer.courses.access import STAFF
from railtrainer.courses.models import Status


def assignments_of(user: User, role: Role, *or_roles: Role) -> QuerySet[Assignment]:
    """A student has no drafts, except an instructor's stand-in who is previewing one."""
    found = Assignment.objects.filter(
        course__members__user=user,
        course__members__role__in=[role, *or_roles],
        course__members__status=Status.ACTIVE,
    ).select_related("course")
    if role != Role.STUDENT:
        return found
    if user.stands_in_for_id:
        return found.filter(Q(is_draft=False) | Q(pk__in=user.adjustments.values("assignment")))
    return found.filter(is_draft=False)


def assignment_for(user: User, role: Role, assignment_id: int) -> Assignment:
    return get_object_or_404(assignments_of(user, role), pk=assignment_id)


def staffed_assignment(user: User, assignment_id: int) -> Assignment:
    """For a page that changes no grade, which the class's assistants may use too."""
    return get_object_or_404(assignments_of(user, *STAFF), pk=assignment_id)
