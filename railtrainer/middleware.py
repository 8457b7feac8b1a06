"""Headers that every page gets."""

from collections.abc import Callable

from django.http import HttpRequest, HttpResponse
from django.utils.cache import add_never_cache_headers
from django_htmx.http import HttpResponseClientRefresh

View = Callable[[HttpRequest], HttpResponse]


def page_headers(get_response: View) -> View:
    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        # Otherwise a dashboard that outlives its session swaps the sign-in page into its table.
        if getattr(request, "htmx", False) and not request.user.is_authenticated:
            response = HttpResponseClientRefresh()
        host = request.get_host()
        response["Content-Security-Policy"] = (
            f"default-src 'self'; connect-src 'self' ws://{host} wss://{host}; "
            "base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
        )
        # On a shared machine, Back must not show the last student's marks.
        add_never_cache_headers(response)
        return response

    return middleware
