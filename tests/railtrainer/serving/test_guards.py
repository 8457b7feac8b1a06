"""Bad requests and a full disk, on the real server, while a student sits an exam."""

import resource
import socket
from contextlib import closing
from itertools import repeat
from selectors import EVENT_READ, DefaultSelector

import psutil
import pytest
from django.conf import settings
from django.db import connection

from tests import workbooks
from tests.sockets import visitor_for

MEGABYTE = b"x" * 10**6
FORM = "Content-Type: multipart/form-data; boundary=b"
SESSION = "Cookie: sessionid=any"


def answer_to(server, headers, parts=(), path="/sign-in/"):
    """Send until the server answers. Gives the answer, and how many parts had been sent."""
    head = "\r\n".join([f"POST {path} HTTP/1.1", "Host: localhost", FORM, *headers, "", ""])
    client, sent = socket.create_connection(("127.0.0.1", server.port), 30), 0
    with closing(client), DefaultSelector() as answered:
        answered.register(client, EVENT_READ)
        client.sendall(head.encode())
        for part in parts:
            if answered.select(0):
                break
            client.sendall(part)
            sent += 1
        return client.makefile("rb").read().decode(), sent


def chunks(how_many):
    return repeat(b"%x\r\n%s\r\n" % (len(MEGABYTE), MEGABYTE), how_many)


@pytest.fixture
def guarded(spare_server, connect, exam):
    """The exam's socket must still work afterwards, and the server must log nothing."""
    student = connect(exam, to=spare_server)
    with spare_server.capped(more_mb=250):
        yield spare_server
    assert student.act("pull", lever=2)["accepted"]
    assert spare_server.errors() == ""


def test_a_body_past_the_limit_is_refused_as_it_arrives(guarded):
    chunked = "Transfer-Encoding: chunked"
    for headers, parts, most_sent, cause in [
        (["Content-Length: 300000000", SESSION], (), 0, "101 MB at most"),
        (["Content-Length: 100000000"], (), 0, "1 MB at most until you have signed in"),
        ([chunked], chunks(300), 30, "1 MB at most until you have signed in"),
        ([chunked, SESSION], chunks(300), 130, "101 MB at most"),
    ]:
        answer, sent = answer_to(guarded, headers, parts)
        assert answer.startswith("HTTP/1.1 413")
        assert cause in answer
        assert sent <= most_sent


def test_headers_past_the_limit_are_refused(guarded):
    assert "16 kB at most" in answer_to(guarded, [f"Cookie: {'x' * 17_000}"])[0]


def test_a_body_that_comes_too_slowly_is_refused(new_server):
    server = new_server(first="from railtrainer.serving.worker import bodies; bodies.GRACE_S = 1")
    with server.capped(more_mb=100):
        answer, _ = answer_to(server, ["Content-Length: 5000"], [b"x"])
    assert answer.startswith("HTTP/1.1 408")
    assert "less than 2 kB a second" in answer


def test_a_sheet_with_one_far_cell_is_refused_wherever_it_is_uploaded(guarded, cast):
    visitor, data = visitor_for(guarded, cast.owner), workbooks.ods(1_048_000, 1024)
    for path, field in [
        ("/frames/", "table"),
        ("/timetables/import/", "file"),
        (f"/classes/{cast.course.pk}/people/import/", "file"),
    ]:
        assert "row 1,048,000, column 1,024" in visitor.upload(path, field, "far.ods", data)[1]


@pytest.mark.skipif(not hasattr(psutil.Process, "rlimit"), reason="It sets a limit of Linux.")
def test_a_full_disk_loses_nothing_that_was_acknowledged(spare_server, connect, exam):
    if connection.vendor != "sqlite":
        pytest.skip("The limit is on the server's own files.")
    student, acknowledged = connect(exam, to=spare_server), []
    # No file may grow more than a little from here, which is how a disk that fills up behaves.
    log = settings.DATA_DIR / "railtrainer.sqlite3-wal"
    with connection.cursor() as cursor:
        cursor.execute("PRAGMA wal_checkpoint(TRUNCATE)")
    (worker,) = spare_server.workers("exams")
    worker.rlimit(resource.RLIMIT_FSIZE, (log.stat().st_size + 200_000, resource.RLIM_INFINITY))
    with spare_server.capped(more_mb=100):
        while (reply := student.act("pull", lever=2))["type"] == "ack":
            acknowledged.append(reply["seq"])
            assert len(acknowledged) < 100
    assert reply["code"] == "not_saved"
    assert len(acknowledged) > 1
    assert list(exam.journal.exclude(seq=None).values_list("seq", flat=True)) == acknowledged

    worker.rlimit(resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY, resource.RLIM_INFINITY))
    again = connect(exam, to=spare_server)
    assert again.first["last_seq"] == acknowledged[-1]
    assert again.act("pull", lever=3)["type"] == "ack"
