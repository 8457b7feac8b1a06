"""The whole site in one process, for any ASGI server. `serve` is the safer way to run it."""

import os

import django

from railtrainer.storage import data_folder

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "railtrainer.settings")
data_folder.prepare()
django.setup(set_prefix=False)

# These use models, so they can be imported only once Django is set up.
from railtrainer.serving.application import whole_site  # noqa: E402
from railtrainer.serving.housekeeping import start_housekeeping  # noqa: E402

start_housekeeping()
application = whole_site()
