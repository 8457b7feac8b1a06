"""Two processes on one PostgreSQL and one Redis. Run by `scripts/test --cluster`."""

import os
import re
import time
from contextlib import ExitStack
from urllib.request import urlopen

import pytest
from django.conf import settings

from benchmarks.visitor import Visitor
from railtrainer.runs.attempts import start_assigned
from railtrainer.runs.live.protocol import Close
from scripts.cluster import Postgres, Redis
from tests.server import Server, eventually, manage, shared_database
from tests.sockets import Socket

pytestmark = pytest.mark.skipif("DATABASE_URL" not in os.environ, reason="needs --cluster")
# Left to its defaults, the pool tries to connect after 15 s, and then not again until 31 s.
OUTAGE_S = 19


def test_news_crosses_processes_at_once_and_runs_outlive_redis(connect, cast):
    run = start_assigned(student=cast.student, assignment=cast.assign(mode="exam"))
    with ExitStack() as stack:
        redis = stack.enter_context(Redis())
        env = shared_database() | {"REDIS_URL": redis.url}
        one, other = (stack.enter_context(Server(settings.DATA_DIR, env=env)) for _ in range(2))

        def older_tab_is_told_unasked():
            older = connect(run, to=one)
            connect(run, to=other)
            return older.close_code() == Close.SUPERSEDED

        eventually(older_tab_is_told_unasked)
        redis.stop()
        assert connect(run, to=one).act("pull", lever=2)["accepted"]
        assert connect(run, to=other).act("pull", lever=3)["accepted"]
        redis.start()
        eventually(older_tab_is_told_unasked, seconds=30)
        assert connect(run, to=one).panel["lever_3"] == "reversed"


def test_a_class_moves_from_sqlite_to_postgresql_and_outlives_an_outage(tmp_path):
    with Server(tmp_path, "--demo") as old:
        student = Visitor(old.port)
        student.sign_in("sample-student-1", re.search(r"student-1\s+(\S+)", old.printed)[1])
        path = student.post("/assignments/3/start/")
        Socket.of_visitor(old, student, path).act("pull", lever=2)
        assert manage("backup", tmp_path / "move", "--data", tmp_path).returncode == 0

    with Postgres() as postgres:
        env = {"DATABASE_URL": postgres.url}
        moved = manage("restore", tmp_path / "move", "--data", tmp_path, **env)
        assert (moved.returncode, moved.stderr) == (0, "")
        with Server(tmp_path, env=env) as new:
            client = Socket.of_visitor(new, student, path)
            assert client.panel["lever_2"] == "reversed"
            assert client.act("pull", lever=3)["accepted"]

            postgres.stop()
            back_at_s = time.monotonic() + OUTAGE_S
            assert client.act("pull", lever=1)["code"] == "not_saved"
            with pytest.raises(OSError, match="503"):
                urlopen(f"{new.url}/health/")
            time.sleep(max(0, back_at_s - time.monotonic()))
            postgres.start()
            assert urlopen(f"{new.url}/health/").read() == b"ok\n"

            client = Socket.of_visitor(new, student, path)
            assert client.first["type"] == "hello"
            assert (client.panel["lever_3"], client.panel["lever_1"]) == ("reversed", "normal")
            assert client.act("pull", lever=1)["accepted"]
