"""The sockets' routes, open only to a signed-in user on one of our own pages."""

import asyncio
from typing import Any, cast
from urllib.parse import urlsplit

from channels.auth import get_user
from channels.routing import URLRouter
from channels.security.websocket import WebsocketDenier
from channels.sessions import SessionMiddlewareStack
from django.conf import settings
from django.http.request import split_domain_port, validate_host
from django.urls import path, re_path

from railtrainer.runs.live import admission
from railtrainer.runs.live.consumer import RunConsumer
from railtrainer.runs.live.playback import (
    DemonstrationConsumer,
    ReplayConsumer,
    SharedReplayConsumer,
)
from railtrainer.runs.live.shared.sockets import SeatConsumer, StaffConsumer
from railtrainer.runs.live.watching import WatchConsumer
from railtrainer.web.application import Application

# daphne gives up on a handshake after 60 s, and must not be answered after that.
LONGEST_QUEUE_S = 45
_GATE = admission.Gate()
_deny = cast(Application, WebsocketDenier.as_asgi())
CONSUMERS: dict[str, Any] = {
    "ws/runs/<uuid:run_id>/": RunConsumer.as_asgi(),
    "ws/runs/<uuid:run_id>/demonstration/": DemonstrationConsumer.as_asgi(),
    "ws/runs/<uuid:run_id>/replay/": ReplayConsumer.as_asgi(),
    "ws/runs/<uuid:run_id>/watch/": WatchConsumer.as_asgi(),
    "ws/runs/<uuid:run_id>/seat/": SeatConsumer.as_asgi(),
    "ws/runs/<uuid:run_id>/places/<int:place>/": StaffConsumer.as_asgi(),
    "ws/runs/<uuid:run_id>/places/<int:place>/replay/": SharedReplayConsumer.as_asgi(),
}
_routes: list[Any] = [*(path(*each) for each in CONSUMERS.items()), re_path("", cast(Any, _deny))]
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


async def _user_of(scope: Any, receive: Any) -> Any:
    """Channels' middleware is asked once. Left in place, every message would pass through it."""
    found = []

    async def note_user(scope: Any, receive: Any, send: Any) -> None:
        found.append(await get_user(scope))

    with_session = cast(Application, SessionMiddlewareStack(cast(Any, note_user)))
    await with_session(scope, receive, None)
    return found[0]


async def sockets(scope: Any, receive: Any, send: Any) -> None:
    if not _is_own_page(scope):
        return await _deny(scope, receive, send)
    try:
        opened = await asyncio.wait_for(_GATE.enter(), LONGEST_QUEUE_S)
    except TimeoutError:
        # The browser tries again by itself.
        return await _deny(scope, receive, send)
    user = await _user_of(scope, receive)
    if not user.is_authenticated:
        opened()
        return await _deny(scope, receive, send)
    return await _router(scope | {"user": user, admission.SCOPE_KEY: opened}, receive, send)
