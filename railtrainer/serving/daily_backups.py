"""A backup each day, of which the newest few are kept."""

import shutil
from datetime import timedelta
from pathlib import Path

from django.conf import settings
from django.db import connection
from django.utils import timezone

from railtrainer.accounts.models import User
from railtrainer.jobs.background import repeat
from railtrainer.runs.models import HEARTBEAT, Run, RunMode
from railtrainer.serving.backups import BackupError, back_up_beside_the_data

# A classroom's laptop may be on for only one lesson.
LOOK_EVERY_S = 300
# A little under a day, so that the same lesson tomorrow gets one too.
EVERY = timedelta(hours=22)
# A large copy competes with exams for the disk, so it waits for them to end, but only this long.
LONGEST_DELAY = timedelta(hours=26)
SPARE_BYTES = 200_000_000


def keep_daily_backups() -> None:
    if settings.DAILY_BACKUPS:
        repeat(back_up_if_due, every_s=LOOK_EVERY_S, name="make the daily backup")


def back_up_if_due() -> Path | None:
    folder: Path = settings.DATA_DIR / "backups"
    earlier = sorted(folder.glob("daily-*.sqlite3"), key=lambda each: each.stat().st_mtime)
    now = timezone.now()
    age = timedelta(seconds=now.timestamp() - earlier[-1].stat().st_mtime) if earlier else EVERY
    if age < EVERY or not User.objects.exists():
        return None
    sitting = Run.objects.filter(mode=RunMode.EXAM, finished_at=None)
    if age < EVERY + LONGEST_DELAY and sitting.filter(seen_at__gt=now - 2 * HEARTBEAT).exists():
        return None
    for cut_short in folder.glob("daily-*.partial*"):
        cut_short.unlink()
    check_there_is_room()
    made = back_up_beside_the_data("daily")
    for old in [*earlier, made][: -settings.DAILY_BACKUPS]:
        old.unlink()
    return made


def check_there_is_room() -> None:
    if shutil.disk_usage(settings.DATA_DIR).free < _database_bytes() + SPARE_BYTES:
        raise BackupError("the disk is nearly full, and exams need the room that is left.")


def _database_bytes() -> int:
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("SELECT page_count * page_size FROM pragma_page_count, pragma_page_size")
        else:
            cursor.execute("SELECT pg_database_size(current_database())")
        return int(cursor.fetchone()[0])
