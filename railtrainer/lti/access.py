"""The only ways to fetch a platform or a launch for a user. An outsider gets 404."""

from datetime import timedelta

from django.db.models import QuerySet
from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from django.utils import timezone

from railtrainer.accounts.access import installation_owner, signed_in
from railtrainer.lti.models import Launch, Platform

# How long someone has for the pages that follow a launch.
LAUNCH_LASTS = timedelta(hours=1)


def managed_platform(request: HttpRequest, platform_id: int) -> Platform:
    installation_owner(request)
    return get_object_or_404(Platform, pk=platform_id)


def recent_launches() -> QuerySet[Launch]:
    recent = Launch.objects.filter(made_at__gt=timezone.now() - LAUNCH_LASTS)
    return recent.filter(platform__is_active=True).select_related("platform")


def own_launch(request: HttpRequest, launch_id: str) -> Launch:
    return get_object_or_404(recent_launches(), pk=launch_id, user=signed_in(request))
