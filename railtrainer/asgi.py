"""The application that daphne serves: static files, pages, and a socket for each run."""

import os

import django

from railtrainer.storage import data_folder

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "railtrainer.settings")
data_folder.prepare()
django.setup(set_prefix=False)

# These use models, so they can be imported only once Django is set up.
from channels.routing import ProtocolTypeRouter  # noqa: E402

from railtrainer.exercises.catalogue import catalogue  # noqa: E402
from railtrainer.runs.deadlines import watch_deadlines  # noqa: E402
from railtrainer.runs.live.routing import sockets  # noqa: E402
from railtrainer.runs.saved_replays import keep_saving_replays  # noqa: E402
from railtrainer.serving.assets import Assets  # noqa: E402
from railtrainer.serving.pages import Pages  # noqa: E402

# Read now, or the first class to arrive waits for it.
catalogue()
watch_deadlines()
keep_saving_replays()
application = ProtocolTypeRouter({"http": Assets(Pages()), "websocket": sockets})
