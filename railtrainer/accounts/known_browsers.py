"""A signed cookie that says which logins have signed in with this browser before.

Wrong passwords that are sent from anywhere else never hold such a browser back. The cookie signs
nobody in, and the logins cannot be read from it.
"""

import secrets
from collections.abc import Callable
from datetime import timedelta

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils.crypto import salted_hmac

COOKIE = "known_browser"
KEPT_FOR = timedelta(days=365)
# A classroom's machine has many users. The latest are kept.
MOST_LOGINS = 40


def digest_of(login: str) -> str:
    return salted_hmac(COOKIE, login, algorithm="sha256").hexdigest()[:12]


def browser_id(request: HttpRequest) -> str:
    """Empty if nobody has signed in with this browser."""
    return _read(request)[0]


def has_signed_in_here(request: HttpRequest, login: str) -> bool:
    return digest_of(login) in _read(request)[1:]


def remember_browsers(
    get_response: Callable[[HttpRequest], HttpResponse],
) -> Callable[[HttpRequest], HttpResponse]:
    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        # Every way of signing in is a POST.
        login = request.user.get_username() if request.method == "POST" else ""
        if login and not has_signed_in_here(request, login):
            own_id, *digests = _read(request)
            latest = [*digests, digest_of(login)][-MOST_LOGINS:]
            response.set_signed_cookie(
                COOKIE,
                ".".join([own_id or secrets.token_hex(8), *latest]),
                max_age=KEPT_FOR,
                secure=settings.SESSION_COOKIE_SECURE,
                httponly=True,
                samesite="Lax",
            )
        return response

    return middleware


def _read(request: HttpRequest) -> list[str]:
    return str(request.get_signed_cookie(COOKIE, "", max_age=KEPT_FOR)).split(".")
