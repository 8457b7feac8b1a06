"""Getting a Chromium or a Firefox for the browser tests."""

import os
import shutil
import sys

from environment import apt_install, module

NAMES = ("chromium", "chromium-browser", "google-chrome")


def ensure_chromium() -> None:
    """Use the machine's own, else Debian's package, else Playwright's build."""
    if not _found():
        apt_install("chromium")
    if found := _found():
        os.environ["CHROMIUM"] = found
    elif module("playwright", "install", "chromium"):
        sys.exit("No Chromium could be installed. Install one, or set CHROMIUM to its path.")


def ensure_firefox() -> None:
    """Use the machine's own, else Debian's package. The tests take Firefox if FIREFOX is set."""
    if not _firefox():
        apt_install("firefox-esr")
    os.environ["FIREFOX"] = _firefox() or sys.exit("Install Firefox, or set FIREFOX to its path.")


def _firefox() -> str | None:
    return os.environ.get("FIREFOX") or shutil.which("firefox-esr") or shutil.which("firefox")


def _found() -> str | None:
    return os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, NAMES)), None)
