"""The application that daphne serves: static files, pages, and a socket for each run."""

import os

import django
from django.conf import settings
from servestatic import ServeStaticASGI

from railtrainer import data_folder

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "railtrainer.settings")
data_folder.prepare()
django.setup(set_prefix=False)

# These use models, so they can be imported only once Django is set up.
from channels.routing import ProtocolTypeRouter  # noqa: E402

from railtrainer.pages import Pages  # noqa: E402
from railtrainer.runs.deadlines import watch_deadlines  # noqa: E402
from railtrainer.runs.routing import sockets  # noqa: E402

# Browsers ask again for each file, so an upgraded server never meets yesterday's script.
http = ServeStaticASGI(Pages(), data_folder.ASSETS / "static", settings.STATIC_URL, max_age=0)
watch_deadlines()
application = ProtocolTypeRouter({"http": http, "websocket": sockets})
