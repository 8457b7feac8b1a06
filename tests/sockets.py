"""A real WebSocket client that speaks as a browser does."""

import json
import threading
import time
from contextlib import suppress
from types import SimpleNamespace

import pytest
from django.test import Client
from websockets.exceptions import ConnectionClosed
from websockets.sync.client import connect

from benchmarks.visitor import Visitor

PING_S = 2
LONGEST_WAIT_S = 90


def session_of(user):
    client = Client()
    client.force_login(user, "django.contrib.auth.backends.ModelBackend")
    return client


def visitor_for(server, user):
    """Someone who is signed in, and uses the real server's pages."""
    visitor = Visitor(server.port)
    visitor.cookies["sessionid"] = session_of(user).cookies["sessionid"].value
    visitor.get("/")
    return visitor


class Socket:
    """It pings when it has sent nothing for a while, and keeps the answers out of a test's way."""

    def __init__(self, server, run, user=None, *, suffix="", origin=None, session=None):
        session = session or session_of(user or run.user)
        cookie = session.cookies.get("sessionid")
        self.connection = connect(
            f"ws://127.0.0.1:{server.port}/ws/runs/{run.pk}/{suffix}",
            origin=origin or server.url,
            additional_headers={"Cookie": f"sessionid={cookie.value}"} if cookie else {},
            proxy=None,
            max_queue=None,
        ).__enter__()
        self.received = []
        self.panel = {}
        self._sent_s = time.monotonic()
        self._own_pings = self._own_pongs = 0
        self._silent = threading.Event()
        self.first = self.next()
        self.seq = self.first.get("last_seq", 0)
        threading.Thread(target=self._keep_alive, daemon=True).start()

    @classmethod
    def of_visitor(cls, server, visitor, run_path):
        """For a server with a database of its own, where the only way in is its pages."""
        run = SimpleNamespace(pk=run_path.split("/")[2])
        return cls(server, run, session=visitor)

    def go_silent(self):
        """Send no more pings, as if the network had failed."""
        self._silent.set()

    def _keep_alive(self):
        with suppress(ConnectionClosed):
            while not self._silent.wait(PING_S / 4):
                if time.monotonic() >= self._sent_s + PING_S:
                    self._own_pings += 1
                    self.send(type="ping")

    def next(self, timeout=15):
        give_up = time.monotonic() + timeout
        while True:
            message = json.loads(self.connection.recv(max(0, give_up - time.monotonic())))
            if message["type"] != "pong" or self._own_pongs == self._own_pings:
                break
            self._own_pongs += 1
        self.received.append(message)
        self.panel.update(message.get("panel", {}))
        for name in message.get("removed", []):
            del self.panel[name]
        return message

    def send(self, **message):
        self._sent_s = time.monotonic()
        self.connection.send(json.dumps(message))

    def until(self, *kinds):
        give_up = time.monotonic() + LONGEST_WAIT_S
        while (message := self.next())["type"] not in kinds:
            assert time.monotonic() < give_up, "It did not happen."
        return message

    def watch(self, check, seconds=LONGEST_WAIT_S):
        """Read messages, and ask for the clock often, until `check` holds."""
        give_up = time.monotonic() + seconds
        ping_at = 0
        while not check():
            assert time.monotonic() < give_up, "It did not happen."
            if time.monotonic() > ping_at:
                self.send(type="ping")
                ping_at = time.monotonic() + 0.5
            with suppress(TimeoutError):
                self.next(timeout=0.5)

    def act(self, do, **arguments):
        self.seq += 1
        self.send(type="act", seq=self.seq, action={"do": do, **arguments})
        return self.until("ack", "error", "closed")

    def hand_in(self):
        self.send(type="hand_in")
        return self.until("finished")

    def close_code(self):
        with pytest.raises(ConnectionClosed) as closed:
            self.until()
        return closed.value.rcvd.code

    def close(self):
        self.go_silent()
        self.connection.close()
