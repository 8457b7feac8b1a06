"""The ASGI application of the whole site."""

from typing import cast

from channels.routing import ProtocolTypeRouter

from railtrainer.exercises.catalogue import catalogue
from railtrainer.runs.live.routing import sockets
from railtrainer.serving.assets import Assets
from railtrainer.serving.pages import Pages
from railtrainer.web.application import Application


def whole_site() -> Application:
    # Read now, or the first class to arrive waits for it.
    catalogue()
    return cast(Application, ProtocolTypeRouter({"http": Assets(Pages()), "websocket": sockets}))
