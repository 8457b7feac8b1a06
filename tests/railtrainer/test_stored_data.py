"""What every released version stored must open, whole."""

import lzma
import sqlite3
from contextlib import closing

import msgspec
import pytest
from django.apps import apps

from railtrainer.accounts.models import User
from railtrainer.runs.journal import rebuild
from railtrainer.runs.models import Run
from railtrainer.runs.saved_replays import saved_replay
from tests.server import ROOT, manage, shared_database
from tests.sockets import session_of

FIXTURES = sorted((ROOT / "tests/fixtures").glob("*.sqlite3.xz"))


@pytest.mark.parametrize("fixture", FIXTURES, ids=lambda path: path.name)
def test_a_stored_database_opens_and_its_journals_replay(connect, tmp_path, fixture):
    stored = tmp_path / "stored"
    stored.write_bytes(lzma.decompress(fixture.read_bytes()))
    restored = manage("restore", stored, **shared_database())
    assert (restored.returncode, restored.stderr) == (0, "")
    with closing(sqlite3.connect(stored)) as old:
        tables = {name for (name,) in old.execute("SELECT name FROM sqlite_master")}
        for model in apps.get_models():
            if model.__module__.startswith("railtrainer") and model._meta.db_table in tables:
                (rows,) = old.execute(f"SELECT count(*) FROM {model._meta.db_table}").fetchone()
                assert model.objects.count() == rows, model

    marked = Run.objects.exclude(score=None)
    assert len({run.document["simulator"] for run in marked}) == 5
    for run in marked:
        again = msgspec.to_builtins(rebuild(run).result())
        assert (again["score"], again["passed"]) == (run.score, run.passed), run.exercise_id
        replay = saved_replay(run)
        assert (run.core_revision is None, replay.differs) == (False, False), run.exercise_id

    owner = User.objects.get(username="owner")
    assert list(User.objects.filter(is_owner=True)) == [owner]
    session, course = session_of(owner), owner.memberships.get().course
    pages = [f"/classes/{course.pk}/{page}/" for page in ("gradebook", "audit", "people")]
    pages += [f"/classes/{course.pk}/", f"/classes/{course.pk}/copy/", "/installation/"]
    for each in course.assignments.all():
        pages += [f"/assignments/{each.pk}/{page}" for page in ("", "edit/", "results/")]
    pages += [f"/runs/{run.pk}/debrief/" for run in marked]
    pages += [f"/own/exercises/{each.pk}/" for each in owner.own_exercises.all()]
    pages += [f"/frames/{owner.own_frames.get().pk}/", f"/layouts/{owner.own_layouts.get().pk}/"]
    pages += [f"/timetables/{owner.timetables.get().pk}/"]
    assert {session.get(page).status_code for page in pages} == {200}

    unfinished = Run.objects.get(finished_at=None, exercise_id="lever-frame-straight-route")
    socket = connect(unfinished)
    assert socket.panel["lever_2"] == "reversed"
    for lever in (3, 1):
        socket.act("pull", lever=lever)
    socket.hand_in()
    unfinished.refresh_from_db()
    assert (unfinished.score, unfinished.passed) == (100, True)
