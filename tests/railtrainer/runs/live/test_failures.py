"""Real processes, stopped at bad moments."""

import json
import random
import signal
import sqlite3
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress

import msgspec
import pytest
from django.conf import settings
from django.db import connection
from websockets.exceptions import ConnectionClosed

from railtrainer.accounts.models import User
from railtrainer.courses.membership import enrol
from railtrainer.grades.progress import progress_of
from railtrainer.runs.attempts import start_assigned
from railtrainer.runs.journal import rebuild
from railtrainer.runs.live.protocol import Close
from tests.server import ROOT, Server, manage, shared_database


class Examinee:
    """Presses at random, and resends as a browser does whatever was not acknowledged."""

    def __init__(self, run, seed):
        self.run, self.chance = run, random.Random(seed)
        self.acknowledged, self.unanswered = {}, None
        self.seen_ms = 0

    def work(self, socket, heard):
        assert socket.first["clock"]["at_ms"] >= self.seen_ms
        with suppress(ConnectionClosed, OSError):
            for _ in range(100):
                self.unanswered = self.unanswered or {
                    "do": self.chance.choice(["pull", "pull", "replace"]),
                    "lever": self.chance.randint(1, 6),
                }
                socket.seq = len(self.acknowledged)
                ack = socket.act(**self.unanswered)
                assert ack["type"] == "ack"
                self.acknowledged[ack["seq"]], self.unanswered = self.unanswered, None
                self.seen_ms = ack.get("clock", {}).get("at_ms", self.seen_ms)
                heard.release()


@pytest.mark.slow
@pytest.mark.parametrize("stop", [signal.SIGKILL, signal.SIGTERM], ids=["kill -9", "SIGTERM"])
def test_a_server_stopped_in_mid_exam_loses_nothing(connect, spare_server, cast, stop):
    exam, chance = cast.assign(mode="exam"), random.Random(stop)
    examinees = []
    for number in range(8):
        student = User.objects.create(username=f"examinee{number}", name="Sample")
        enrol(course=cast.course, student=student)
        examinees.append(Examinee(start_assigned(student=student, assignment=exam), number))

    for _ in range(3):
        heard = threading.Semaphore(0)
        sockets = [connect(each.run, to=spare_server) for each in examinees]
        with ThreadPoolExecutor(len(examinees)) as pool:
            working = [
                pool.submit(e.work, s, heard) for e, s in zip(examinees, sockets, strict=True)
            ]
            for _ in range(chance.randint(20, 200)):
                assert heard.acquire(timeout=30)
            spare_server.process.send_signal(stop)
            spare_server.process.wait(30)
            for each in working:
                each.result()
        spare_server.kill()
        spare_server.start()

    for each in examinees:
        socket = connect(each.run, to=spare_server)
        if each.unanswered:
            socket.seq = len(each.acknowledged)
            each.acknowledged[socket.act(**each.unanswered)["seq"]] = each.unanswered
        socket.hand_in()
        each.run.refresh_from_db()
        stored = [(e.seq, json.loads(e.json)) for e in each.run.journal.filter(kind="action")]
        assert stored == list(each.acknowledged.items())
        assert msgspec.to_builtins(rebuild(each.run).result()) == each.run.result


@pytest.mark.skipif(connection.vendor != "sqlite", reason="PostgreSQL's outage is in test_cluster")
def test_nothing_is_acknowledged_while_the_database_cannot_be_written(connect, spare_server, cast):
    run = start_assigned(student=cast.student, assignment=cast.assign(mode="exam"))
    client = connect(run, to=spare_server)
    with closing(sqlite3.connect(connection.settings_dict["NAME"])) as database:
        database.execute(
            "CREATE TRIGGER disk_full BEFORE INSERT ON runs_journalentry "
            "BEGIN SELECT RAISE(ABORT, 'database or disk is full'); END"
        )
        try:
            assert client.act("pull", lever=2)["code"] == "not_saved"
        finally:
            database.execute("DROP TRIGGER disk_full")
    assert client.panel["lever_2"] == "normal"
    assert connect(run, to=spare_server).act("pull", lever=2)["accepted"]


WITH_A_BUG = f"""
import sys
sys.path.insert(0, {str(ROOT)!r})
from simulators.lever_frame.core import SignalBox
sound = SignalBox.perform
SignalBox.perform = lambda box, act: 1 / 0 if getattr(act, "lever", 0) == 6 else sound(box, act)
from railtrainer.cli import main
main()
"""


def test_an_exception_in_a_core_stops_that_run_alone_and_costs_no_attempt(connect, cast):
    exam = cast.assign(mode="exam")
    unlucky, other = (
        start_assigned(student=s, assignment=exam) for s in (cast.student, cast.classmate)
    )
    command = [sys.executable, "-c", WITH_A_BUG]
    with Server(settings.DATA_DIR, command=command, env=shared_database()) as buggy:
        first, second = connect(unlucky, to=buggy), connect(other, to=buggy)
        first.act("pull", lever=2)
        first.act("pull", lever=6)
        assert first.close_code() == Close.BROKEN
        assert second.act("pull", lever=2)["accepted"]
        assert "ZeroDivisionError" in buggy.errors()
    assert unlucky.journal.filter(kind="action").count() == 1
    assert progress_of(cast.student, exam).grade is None
    fresh = start_assigned(student=cast.student, assignment=exam)
    assert (fresh.attempt, fresh.pk != unlucky.pk) == (1, True)


@pytest.mark.slow
def test_backup_and_restore_on_a_live_server(connect, cast, tmp_path):
    run = start_assigned(student=cast.student, assignment=cast.assign(mode="exam"))
    client = connect(run)
    client.act("pull", lever=2)
    assert manage("backup", tmp_path / "noon", **shared_database()).returncode == 0
    client = connect(run)
    client.act("pull", lever=3)

    restored = manage("restore", tmp_path / "noon", **shared_database())
    assert (restored.returncode, restored.stderr) == (0, "")
    assert "before-restore" in restored.stdout
    with suppress(ConnectionClosed):
        assert client.act("pull", lever=1)["type"] == "closed"
    back = connect(run)
    assert (back.panel["lever_2"], back.panel["lever_3"]) == ("reversed", "normal")
    assert back.act("pull", lever=3)["accepted"]
    assert User.objects.get(username="student").joined_at == cast.student.joined_at


def test_restoring_a_file_that_is_no_backup_changes_nothing(server, cast, tmp_path):
    (tmp_path / "notes").write_text("not a database at all" * 100)
    refused = manage("restore", tmp_path / "notes", **shared_database())
    assert "is not a Railtrainer backup" in refused.stderr
    assert User.objects.count() == 5
