import re
import subprocess
import sys
from contextlib import closing
from http.client import HTTPConnection

import pytest

from railtrainer.storage import data_folder
from tests.server import ROOT

STYLE = (ROOT / "static/css/site.css").read_bytes()


def ask(server, path, verb="GET", **headers):
    with closing(HTTPConnection("127.0.0.1", server.port)) as connection:
        connection.request(verb, path, headers=headers)
        response = connection.getresponse()
        return response.status, response.headers, response.read()


def test_a_browser_may_keep_for_good_the_files_that_a_page_links_to(server):
    link = re.search(r'"(/static/\w+/css/site.css)"', ask(server, "/sign-in/")[2].decode())[1]
    status, headers, body = ask(server, link)
    assert (status, body) == (200, STYLE)
    assert "immutable" in headers["Cache-Control"]
    assert headers["Content-Type"].startswith("text/css")


def test_a_file_at_its_plain_address_is_checked_each_time(server):
    _, headers, body = ask(server, "/static/css/site.css")
    assert body == STYLE
    assert "max-age=0" in headers["Cache-Control"]
    status, _, body = ask(server, "/static/css/site.css", **{"If-None-Match": headers["ETag"]})
    assert (status, body) == (304, b"")


@pytest.mark.parametrize(
    ("verb", "headers", "status", "body"),
    [
        ("HEAD", {}, 200, b""),
        ("POST", {}, 405, b""),
        ("GET", {"Range": "bytes=5-14"}, 206, STYLE[5:15]),
        ("GET", {"Range": "bytes=99999999-"}, 416, b""),
        ("GET", {"If-Modified-Since": "yesterday"}, 200, STYLE),
    ],
    ids=["head", "post", "range", "range past the end", "bad date"],
)
def test_other_requests_for_a_file(server, verb, headers, status, body):
    assert ask(server, "/static/css/site.css", verb, **headers)[::2] == (status, body)


def test_only_static_files_are_served(server):
    assert ask(server, "/static/../manage.py")[0] == 404


def test_changing_a_static_file_changes_the_address_of_all(tmp_path, monkeypatch):
    monkeypatch.setattr(data_folder, "ASSETS", tmp_path)
    (tmp_path / "static/js").mkdir(parents=True)
    versions = []
    for text in ("one", "two", "one"):
        (tmp_path / "static/js/site.js").write_text(text)
        versions.append(data_folder.static_version())
    assert versions[0] == versions[2] != versions[1]


def test_ended_runs_are_freed_once_open_sockets_do_not_account_for_the_memory():
    # In a process of its own, as a Collector changes how the whole interpreter collects.
    script = """
import gc, sys, weakref
from railtrainer.serving.worker.memory import Collector

class Ended:
    pass

collector, run = Collector(), Ended()
run.itself, run.events = run, [object() for _ in range(2 * sys.getallocatedblocks())]
gc.collect()
remains = weakref.ref(run)
del run
for connections in (2000, 0):
    collector.collect_if_due(connections)
    print("kept" if remains() else "freed")
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, cwd=ROOT)
    assert done.stdout.split() == ["kept", "freed"], done.stderr
