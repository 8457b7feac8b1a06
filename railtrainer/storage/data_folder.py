"""Where the database, the secret key and the product's own files are kept."""

import hashlib
import os
import secrets
from pathlib import Path

import platformdirs

VARIABLE = "RAILTRAINER_DATA"
PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries the templates and static files inside the package; a checkout, beside it.
INSTALLED = (PACKAGE / "templates").is_dir()
ASSETS = PACKAGE if INSTALLED else PACKAGE.parent


def location() -> Path:
    if chosen := os.environ.get(VARIABLE):
        return Path(chosen).expanduser().resolve()
    return platformdirs.user_data_path("railtrainer", False) if INSTALLED else ASSETS / "data"


def prepare() -> None:
    """Make the folder and its key, readable by their owner alone, unless they are there."""
    location().mkdir(mode=0o700, parents=True, exist_ok=True)
    if not secret_key():
        path = location() / "secret_key"
        path.touch(mode=0o600)
        path.write_text(secrets.token_urlsafe(50))


def secret_key() -> str:
    try:
        return (location() / "secret_key").read_text().strip()
    except OSError:
        return ""


def static_version() -> str:
    """A name for the static files as they now are."""
    files = sorted(each for each in (ASSETS / "static").rglob("*") if each.is_file())
    return hashlib.sha256(b"".join(each.read_bytes() for each in files)).hexdigest()[:10]
