"""The project's virtual environment. This uses the standard library alone."""

import hashlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def ensure(*, dev: bool) -> None:
    """Make .venv and install into it, unless that is done and nothing has changed since."""
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"Railtrainer needs Python 3.11 or later; this is {sys.version.split()[0]}.")
    inputs = (ROOT / "pyproject.toml").read_bytes() + (ROOT / "constraints.txt").read_bytes()
    wanted = hashlib.sha256(inputs + os.fsencode(ROOT)).hexdigest()
    stamps = [VENV / "installed-dev"] if dev else [VENV / "installed-dev", VENV / "installed"]
    if PYTHON.exists() and any(each.exists() and each.read_text() == wanted for each in stamps):
        return
    print("Installing into .venv. This is done once, and needs the network.", flush=True)
    has_pip = PYTHON.exists() and PYTHON.with_name("pip").with_suffix(PYTHON.suffix).exists()
    if not has_pip and subprocess.call([sys.executable, "-m", "venv", VENV]):
        sys.exit("Could not make .venv. On Debian or Ubuntu, install python3-venv.")
    pip = ["pip", "install", "--quiet", "--disable-pip-version-check", "-c", "constraints.txt"]
    if module(*pip, "--editable", ".[dev]" if dev else "."):
        sys.exit("The installation failed; pip's message is above.")
    stamps[-1].write_text(wanted)


def module(*arguments: str) -> int:
    """Run `python -m …` in .venv, from the project's root."""
    return subprocess.call([PYTHON, "-m", *arguments], cwd=ROOT)


def apt_install(*packages: str) -> None:
    """Install Debian's packages, if this machine has them and we are allowed to."""
    if packages and shutil.which("apt-get") and os.geteuid() == 0:
        quiet = os.environ | {"DEBIAN_FRONTEND": "noninteractive"}
        subprocess.call(["apt-get", "update", "-qq"], env=quiet)
        subprocess.call(["apt-get", "install", "-y", "-qq", *packages], env=quiet)
