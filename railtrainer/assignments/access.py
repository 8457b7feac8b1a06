"""The only ways to fetch an assignment for a user. An outsider gets 404."""

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404

from railtrainer.accounts.models import Role, User
from railtrainer.assignments.models import Assignment
from railtrainer.courses.models import Status


def assignments_of(user: User, role: Role) -> QuerySet[Assignment]:
    return Assignment.objects.filter(
        course__members__user=user,
        course__members__role=role,
        course__members__status=Status.ACTIVE,
    ).select_related("course")


def assignment_for(user: User, role: Role, assignment_id: int) -> Assignment:
    return get_object_or_404(assignments_of(user, role), pk=assignment_id)
