"""A real WebSocket client that speaks as a browser does."""

import json
import time
from contextlib import suppress
from types import SimpleNamespace

from django.test import Client
from websockets.exceptions import ConnectionClosed
from websockets.sync.client import connect

from benchmarks.visitor import Visitor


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
        self.first = self.next()
        self.seq = self.first.get("last_seq", 0)

    @classmethod
    def of_visitor(cls, server, visitor, run_path):
        """For a server with a database of its own, where the only way in is its pages."""
        run = SimpleNamespace(pk=run_path.split("/")[2])
        return cls(server, run, session=visitor)

    def next(self, timeout=15):
        message = json.loads(self.connection.recv(timeout))
        self.received.append(message)
        self.panel.update(message.get("panel", {}))
        for name in message.get("removed", []):
            del self.panel[name]
        return message

    def send(self, **message):
        self.connection.send(json.dumps(message))

    def until(self, *kinds):
        while (message := self.next())["type"] not in kinds:
            pass
        return message

    def watch(self, check, seconds=90):
        """Keep the connection alive, as a browser does, until `check` holds."""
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
        try:
            while True:
                self.next()
        except ConnectionClosed as closed:
            return closed.rcvd.code

    def close(self):
        self.connection.close()
