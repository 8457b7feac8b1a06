"""Getting a Chromium for the browser tests."""

import os
import shutil
import subprocess
import sys

from environment import module

NAMES = ("chromium", "chromium-browser", "google-chrome")


def ensure_chromium() -> None:
    """Use the machine's own, else Debian's package, else Playwright's build."""
    if not _found() and shutil.which("apt-get") and os.geteuid() == 0:
        quiet = os.environ | {"DEBIAN_FRONTEND": "noninteractive"}
        subprocess.call(["apt-get", "update", "-qq"], env=quiet)
        subprocess.call(["apt-get", "install", "-y", "-qq", "chromium"], env=quiet)
    if found := _found():
        os.environ["CHROMIUM"] = found
    elif module("playwright", "install", "chromium"):
        sys.exit("No Chromium could be installed. Install one, or set CHROMIUM to its path.")


def _found() -> str | None:
    return os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, NAMES)), None)
