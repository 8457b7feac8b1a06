"""The only ways to fetch a run for a user. Anyone else gets 404."""

from uuid import UUID

from django.db.models import Q
from django.shortcuts import get_object_or_404

from railtrainer.accounts.models import Role, User
from railtrainer.courses.access import courses_of
from railtrainer.runs.models import Run


def own_run(user: User, run_id: UUID) -> Run:
    return get_object_or_404(Run.objects.select_related("assignment__course"), pk=run_id, user=user)


def readable_run(user: User, run_id: UUID) -> Run:
    """The user's own run, or one made for an assignment in a class that they teach."""
    visible = Q(user=user) | Q(assignment__course__in=courses_of(user, Role.INSTRUCTOR))
    runs = Run.objects.filter(visible).select_related("user", "assignment__course")
    return get_object_or_404(runs, pk=run_id)
