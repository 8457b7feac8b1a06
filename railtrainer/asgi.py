"""The application that daphne serves: pages, and a socket for each run."""

import os

from django.core.asgi import get_asgi_application

from railtrainer import data_folder

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "railtrainer.settings")
data_folder.prepare()
pages = get_asgi_application()

# These use models, so they can be imported only once Django is set up.
from channels.routing import ProtocolTypeRouter  # noqa: E402

from railtrainer.gate import Gate  # noqa: E402
from railtrainer.runs.deadlines import watch_deadlines  # noqa: E402
from railtrainer.runs.routing import sockets  # noqa: E402

watch_deadlines()
application = ProtocolTypeRouter({"http": Gate(pages), "websocket": sockets})
