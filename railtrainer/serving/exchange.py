"""One HTTP request and its answer, each held whole, so that no thread waits for a client."""

from typing import Any

from railtrainer.web.application import Application

FRAMING = (b"content-length", b"transfer-encoding")


class Exchange:
    def __init__(self, scope: Any, receive: Any) -> None:
        self.scope, self._receive = scope, receive
        self._request: list[dict[str, Any]] = []
        self._answer: list[dict[str, Any]] = []

    async def read_request(self) -> bool:
        """False if the client left first."""
        while not self._request or self._request[-1].get("more_body"):
            self._request.append(await self._receive())
        # WSGI reads only as much as is declared, and a chunked body declares nothing.
        length = sum(len(each.get("body", b"")) for each in self._request)
        headers = [each for each in self.scope["headers"] if each[0] not in FRAMING]
        self.scope = self.scope | {"headers": [*headers, (b"content-length", b"%d" % length)]}
        return bool(self._request[-1]["type"] == "http.request")

    async def until_client_leaves(self) -> None:
        await self._receive()

    async def put_to(self, application: Application) -> None:
        """It can be put more than once. The last answer is the one that is kept."""
        unread = iter(self._request)
        self._answer = answer = []

        async def receive() -> dict[str, Any]:
            return next(unread)

        async def send(message: dict[str, Any]) -> None:
            answer.append(message)

        await application(self.scope, receive, send)

    async def send_answer(self, send: Any, *, then_close: bool) -> None:
        start, *parts = self._answer
        if then_close:
            start["headers"].append((b"connection", b"close"))
        await send(start)
        await send({"type": "http.response.body", "body": b"".join(p["body"] for p in parts)})
