"""The supervisor and its workers."""

import shutil
import signal
import sqlite3
from contextlib import ExitStack, closing
from http.client import HTTPConnection

import pytest
from websockets.exceptions import ConnectionClosed

from benchmarks.visitor import Visitor
from railtrainer.accounts.models import User
from railtrainer.courses.membership import enrol
from railtrainer.runs.attempts import start_assigned
from railtrainer.serving.capacity import allow_many_connections
from railtrainer.serving.roles import Role
from tests.server import Server, after_running, eventually, is_alive, manage

# As on Windows: no uvloop, and a select() that fails past 512 sockets.
ONLY_SELECT = """
import selectors, sys
class Capped(selectors.SelectSelector):
    def select(self, timeout=None):
        if len(self.get_map()) > 512:
            raise ValueError("too many file descriptors in select()")
        return super().select(timeout)
selectors.DefaultSelector = Capped
sys.modules["uvloop"] = None
from railtrainer.serving.supervisor import pool
pool.MOST_WORKERS = 2
"""


def test_an_exam_goes_on_while_every_other_worker_is_frozen(spare_server, connect, exam):
    others = [p for role in Role if role != Role.EXAMS for p in spare_server.workers(role)]
    assert len(others) == 3
    with ExitStack() as frozen:
        for each in others:
            each.suspend()
            frozen.callback(each.resume)
        assert connect(exam, to=spare_server).act("pull", lever=2)["accepted"]


def test_each_worker_that_dies_is_replaced(spare_server, connect, exam):
    student = connect(exam, to=spare_server)
    student.act("pull", lever=2)
    for role in Role:
        (worker,) = spare_server.workers(role)
        worker.kill()
        eventually(lambda role=role: f"A worker for {role} ended" in spare_server.errors())
    with pytest.raises(ConnectionClosed):
        student.until("nothing")
    assert connect(exam, to=spare_server).first["last_seq"] == 1
    assert Visitor(spare_server.port).get("/health/") == "ok\n"
    assert len(spare_server.workers("")) == len(Role)


@pytest.mark.parametrize("stop", [signal.SIGKILL, signal.SIGTERM, signal.SIGINT])
def test_no_worker_outlives_the_server(spare_server, stop):
    workers = spare_server.descendants()
    assert len(workers) == len(Role)
    spare_server.process.send_signal(stop)
    eventually(lambda: not any(map(is_alive, workers)))


@pytest.mark.slow
def test_after_a_clean_stop_the_database_file_can_be_copied_alone(tmp_path):
    with Server(tmp_path / "data", "--demo") as server:
        Visitor(server.port).get("/health/")
        server.process.terminate()
        assert server.process.wait() == 0
    copy = shutil.copy(tmp_path / "data/railtrainer.sqlite3", tmp_path)
    with closing(sqlite3.connect(copy)) as database:
        assert database.execute("SELECT count(*) FROM accounts_user").fetchone() == (4,)


@pytest.mark.slow
def test_a_sqlite_that_is_too_old_is_named_at_the_start(tmp_path):
    old = "import sqlite3; sqlite3.sqlite_version_info = (3, 32); sqlite3.sqlite_version = '3.32'"
    done = manage("serve", "--data", tmp_path, "--port", 0, command=after_running(old))
    assert "has SQLite 3.32, and Railtrainer needs 3.33" in done.stderr


def test_with_only_select_a_class_of_150_works_and_too_many_are_refused(new_server, connect, cast):
    allow_many_connections()
    server, exam = new_server("--workers", "1", first=ONLY_SELECT), cast.assign(mode="exam")
    runs = []
    for number in range(150):
        student = User.objects.create(username=f"s{number}", name=f"Sample {number}")
        enrol(course=cast.course, student=student)
        runs.append(start_assigned(student=student, assignment=exam))

    with ExitStack() as kept_open:

        def open_one_more():
            connection = HTTPConnection("127.0.0.1", server.port, timeout=60)
            kept_open.enter_context(closing(connection))
            connection.request("GET", "/static/signal.svg")
            response = connection.getresponse()
            return response.status, response.read()

        # A browser keeps six connections for pages, and one for its run.
        assert {open_one_more()[0] for _ in range(6 * 150)} == {200}
        for run in runs:
            assert connect(run, to=server).act("pull", lever=2)["accepted"]
        assert {open_one_more()[0] for _ in range(100)} == {200}
        status, text = open_one_more()
        assert (status, b"as many connections as it can hold" in text) == (503, True)
        assert connect(runs[0], to=server).act("pull", lever=3)["type"] == "ack"
    eventually(lambda: open_one_more()[0] == 200)
    kept_open.close()
    assert server.errors() == ""
