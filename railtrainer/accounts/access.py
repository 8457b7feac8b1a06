"""Who is asking."""

from django.contrib.auth import login
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest
from django.shortcuts import get_object_or_404

from railtrainer.accounts.models import User


def signed_in(request: HttpRequest) -> User:
    if not isinstance(request.user, User):
        raise PermissionDenied
    return request.user


def instructor(request: HttpRequest) -> User:
    user = signed_in(request)
    if not user.is_instructor:
        raise Http404
    return user


def installation_owner(request: HttpRequest) -> User:
    user = signed_in(request)
    if not user.is_owner:
        raise Http404
    return user


def any_account(owner: User, user_id: int) -> User:
    """The installation's owner can reach every person's account."""
    if not owner.is_owner:
        raise Http404
    return get_object_or_404(User, pk=user_id, stands_in_for=None, merged_into=None)


def sign_in(request: HttpRequest, user: User) -> None:
    login(request, user, "django.contrib.auth.backends.ModelBackend")
