"""The few pages that a platform may show in a frame. None of them uses a cookie."""

from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.urls import reverse


def is_in_a_frame(request: HttpRequest) -> bool:
    return request.headers.get("Sec-Fetch-Dest") in ("iframe", "frame")


def frameable_page(name: str, context: dict[str, Any], status: int = 200) -> HttpResponse:
    """It is made without the request, so it can hold nothing of whoever is signed in."""
    response = HttpResponse(render_to_string(f"lti/{name}.html", context), status=status)
    response["Content-Security-Policy"] = "default-src 'self'; base-uri 'none'"
    # A platform's own window may have opened this one, and waits to hear from it.
    response["Cross-Origin-Opener-Policy"] = "unsafe-none"
    response.xframe_options_exempt = True
    return response


def refusal(error: Exception | str, status: int = 403) -> HttpResponse:
    return frameable_page("refused", {"why": str(error)}, status)


def public_url(request: HttpRequest, route: str, *arguments: str) -> str:
    path = reverse(route, args=arguments)
    return (
        f"{settings.PUBLIC_URL}{path}" if settings.PUBLIC_URL else request.build_absolute_uri(path)
    )
