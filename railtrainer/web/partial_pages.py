"""Pages with a part that htmx asks for again and again."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render


def page_or_part(request: HttpRequest, name: str, context: dict[str, Any]) -> HttpResponse:
    """The whole page, or only its live part when htmx asks again."""
    part = getattr(request, "htmx", False)
    return render(request, f"{name}_live.html" if part else f"{name}.html", context)
