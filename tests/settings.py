"""The product's own settings on a scratch data folder, whose database a real daphne can share."""

import atexit
import os
import shutil
import tempfile

from railtrainer.storage import data_folder

_scratch = os.environ[data_folder.VARIABLE] = tempfile.mkdtemp(prefix="railtrainer-tests-")
atexit.register(shutil.rmtree, _scratch, ignore_errors=True)
data_folder.prepare()
# Playwright keeps an event loop on the main thread, which Django takes for async code.
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "true"

from railtrainer.settings import *  # noqa: E402, F403
from railtrainer.settings import DATABASES  # noqa: E402

if "DATABASE_URL" not in os.environ:
    DATABASES["default"]["TEST"] = {"NAME": str(DATABASES["default"]["NAME"])}
else:
    DATABASES["default"]["TEST"] = {
        "NAME": f"test_{os.environ.get('PYTEST_XDIST_WORKER', 'alone')}"
    }
