"""The `railtrainer` command: every manage.py command, with `--data` to choose the data folder."""

import argparse
import asyncio
import io
import os
import sys

from django.core.management import execute_from_command_line

from railtrainer.serving.capacity import has_only_select
from railtrainer.storage import data_folder

# These read files alone, so they must work where nothing can be written.
NEED_NO_DATA = {"simulate", "validate", "help", "--help", "-h", "version", "--version"}


def main() -> None:
    # A console that cannot show a student's name should not end the report.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    parser.add_argument("--data")
    options, arguments = parser.parse_known_args()
    if options.data:
        os.environ[data_folder.VARIABLE] = options.data
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "railtrainer.settings")
    if arguments and arguments[0] not in NEED_NO_DATA:
        try:
            data_folder.prepare()
        except OSError as error:
            sys.exit(
                f"Cannot use the data folder {data_folder.location()}: {error.strerror}. "
                "Choose another with --data."
            )
    if arguments[:1] == ["serve"]:
        _prefer_uvloop()
    execute_from_command_line([sys.argv[0], *arguments])


def _prefer_uvloop() -> None:
    """daphne makes its event loop as it is imported, so this must come before Django's set-up."""
    if sys.platform != "win32" and not has_only_select():
        import uvloop

        asyncio.set_event_loop_policy(uvloop.EventLoopPolicy())
