"""Each undocumented part of daphne and Twisted that `daphne_server.py` uses."""

import inspect
import subprocess
import sys

import pytest

from tests.server import ROOT, environment


def source_of(name):
    """In a process of its own, because importing daphne's server installs a reactor."""
    module, _, attribute = name.partition(":")
    code = f"import inspect, {module}; print(inspect.getsource({module}.{attribute}))"
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout


@pytest.mark.parametrize(
    ("name", "relied_on"),
    [
        ("daphne.server:Server.run", "self.http_factory = HTTPFactory(self)"),
        ("daphne.server:Server.run", "for socket_description in self.endpoints"),
        ("daphne.server:Server.run", "self.connections = {}"),
        ("daphne.server:Server.timeout_checker", "protocol.check_timeouts()"),
        ("daphne.http_protocol:WebRequest.__init__", "self.server.protocol_connected(self)"),
        ("daphne.http_protocol:WebRequest.process", "transport.protocol = protocol"),
    ],
)
@pytest.mark.slow
def test_daphne_still_does_what_is_relied_on(name, relied_on):
    assert relied_on in source_of(name)


def test_twisted_still_calls_the_hooks_and_can_leave_a_form_unread():
    from twisted.web import http

    assert "parsePOSTFormSubmission" in inspect.signature(http.Request).parameters
    channel = inspect.getsource(http.HTTPChannel)
    assert "gotLength(self.length)" in channel
    assert "handleContentChunk" in channel


def test_no_other_module_of_the_product_imports_daphne():
    files = [path for path in ROOT.glob("railtrainer/**/*.py") if "_former" not in path.parts]
    using = [path.name for path in files if "from daphne" in path.read_text("utf-8")]
    assert using == ["daphne_server.py"]


@pytest.mark.slow
def test_a_program_can_still_run_the_released_server_class(tmp_path):
    program = """
import os, threading, urllib.request, django
django.setup()
from railtrainer.asgi import application
from railtrainer.server import BoundedServer, endpoint

def ask():
    url = "http://%s:%d/static/signal.svg" % server.listening_addresses[0]
    print(urllib.request.build_opener(urllib.request.ProxyHandler({})).open(url).status, flush=True)
    os._exit(0)

asking = threading.Thread(target=ask)
server = BoundedServer(application, [endpoint("127.0.0.1", 0)], ready_callable=asking.start)
server.run()
"""
    env = environment(RAILTRAINER_DATA=str(tmp_path), DJANGO_SETTINGS_MODULE="railtrainer.settings")
    command = [sys.executable, "-c", program]
    done = subprocess.run(command, capture_output=True, text=True, env=env, timeout=60)
    assert done.stdout == "200\n", done.stderr
