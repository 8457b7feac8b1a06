"""What is done for every page."""

from collections.abc import Callable

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.cache import add_never_cache_headers
from django.utils.deprecation import MiddlewareMixin
from django_htmx.http import HttpResponseClientRefresh

from railtrainer.web.errors import NotNowError

View = Callable[[HttpRequest], HttpResponse]


class ExplainNotNow(MiddlewareMixin):
    """Whatever may be had, but not at present, sends its user home with the reason."""

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not isinstance(error, NotNowError):
            return None
        messages.error(request, str(error))
        return redirect("home")


def refuse_null_characters(get_response: View) -> View:
    """No browser's user types one, and PostgreSQL can neither store one nor search for it."""

    def middleware(request: HttpRequest) -> HttpResponse:
        sent = (
            text
            for each in (request.GET, request.POST)
            for _, all_ in each.lists()
            for text in all_
        )
        if "\x00" in request.path or any("\x00" in text for text in sent):
            return HttpResponse("A request may not contain a null character.\n", "text/plain", 400)
        return get_response(request)

    return middleware


def page_headers(get_response: View) -> View:
    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        # Otherwise a dashboard that outlives its session swaps the sign-in page into its table.
        if getattr(request, "htmx", False) and not request.user.is_authenticated:
            response = HttpResponseClientRefresh()
        host = request.get_host()
        response.setdefault(
            "Content-Security-Policy",
            f"default-src 'self'; connect-src 'self' ws://{host} wss://{host}; "
            "base-uri 'none'; form-action 'self'; frame-ancestors 'none'",
        )
        # On a shared machine, Back must not show the last student's marks.
        add_never_cache_headers(response)
        return response

    return middleware
