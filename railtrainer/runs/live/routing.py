"""The sockets' routes, open only to a signed-in user on one of our own pages."""

from typing import Any, cast
from urllib.parse import urlsplit

from channels.auth import AuthMiddlewareStack
from channels.routing import URLRouter
from channels.security.websocket import WebsocketDenier
from django.conf import settings
from django.http.request import split_domain_port, validate_host
from django.urls import path, re_path

from railtrainer.runs.live.consumer import RunConsumer
from railtrainer.runs.live.playback import DemonstrationConsumer, ReplayConsumer
from railtrainer.runs.live.watching import WatchConsumer
from railtrainer.web.application import Application

_deny: Any = WebsocketDenier.as_asgi()
CONSUMERS: dict[str, Any] = {
    "ws/runs/<uuid:run_id>/": RunConsumer.as_asgi(),
    "ws/runs/<uuid:run_id>/demonstration/": DemonstrationConsumer.as_asgi(),
    "ws/runs/<uuid:run_id>/replay/": ReplayConsumer.as_asgi(),
    "ws/runs/<uuid:run_id>/watch/": WatchConsumer.as_asgi(),
}
_routes: list[Any] = [*(path(*each) for each in CONSUMERS.items()), re_path("", _deny)]
_router = cast(Application, URLRouter(_routes))


def _is_own_page(scope: dict[str, Any]) -> bool:
    """Channels' own validator ignores the port, and so trusts every site on the same machine."""
    headers = {name: value.decode("latin-1").lower() for name, value in scope["headers"]}
    host = headers.get(b"host", "")
    try:
        origin = urlsplit(headers.get(b"origin", "")).netloc
    except ValueError:
        return False
    return origin == host and validate_host(split_domain_port(host)[0], settings.ALLOWED_HOSTS)


async def _guarded(scope: Any, receive: Any, send: Any) -> None:
    allowed = _is_own_page(scope) and scope["user"].is_authenticated
    await (_router if allowed else _deny)(scope, receive, send)


sockets = cast(Application, AuthMiddlewareStack(cast(Any, _guarded)))
