import os
import shutil
import time
from types import SimpleNamespace

import pytest
from django.utils import timezone

from railtrainer.runs.models import Run
from railtrainer.serving.backups import BackupError
from railtrainer.serving.daily_backups import back_up_if_due

pytestmark = pytest.mark.usefixtures("db_alone")


@pytest.fixture
def folder(settings, tmp_path):
    settings.DATA_DIR, settings.DAILY_BACKUPS = tmp_path, 2
    return tmp_path / "backups"


def let_hours_pass(folder, hours):
    for each in folder.iterdir():
        then = each.stat().st_mtime - hours * 3600
        os.utime(each, (time.time(), then))


def test_one_is_made_each_day_and_only_the_newest_are_kept(folder, cast):
    made = [back_up_if_due()]
    (folder / "before-upgrade.sqlite3").touch()
    for _ in range(2):
        assert back_up_if_due() is None
        let_hours_pass(folder, 24)
        made.append(back_up_if_due())
    assert set(folder.iterdir()) == {*made[1:], folder / "before-upgrade.sqlite3"}


def test_it_waits_for_an_exam_to_end_but_not_for_ever(folder, exam):
    back_up_if_due()
    Run.objects.update(seen_at=timezone.now())
    let_hours_pass(folder, 24)
    assert back_up_if_due() is None
    let_hours_pass(folder, 25)
    assert back_up_if_due().exists()


def test_it_leaves_the_last_of_the_disk_for_exams(folder, cast, monkeypatch):
    monkeypatch.setattr(shutil, "disk_usage", lambda path: SimpleNamespace(free=10**8))
    with pytest.raises(BackupError, match="nearly full"):
        back_up_if_due()
