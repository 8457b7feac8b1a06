"""Someone using the pages of a server on this machine, without a browser."""

import re
import secrets
from http.client import HTTPConnection
from http.cookies import SimpleCookie
from selectors import EVENT_READ, DefaultSelector
from urllib.parse import urlencode, urljoin

NAMED_FILES = re.compile(r'"(/static/[^"]+)"|from "(\.[^"]+)"')


class Visitor:
    """Like a browser, it keeps its connection open from one page to the next."""

    def __init__(self, port: int) -> None:
        self.port = port
        self.cookies = SimpleCookie()
        # The static files that it has fetched, or None if it has them all already.
        self.cache: set[str] | None = None
        self._connection: HTTPConnection | None = None

    @property
    def cookie_header(self) -> str:
        return "; ".join(f"{name}={cookie.value}" for name, cookie in self.cookies.items())

    def get(self, path: str, **headers: str) -> str:
        text = self._ask("GET", path, None, headers)[1]
        if self.cache is not None:
            for linked, imported in NAMED_FILES.findall(text):
                if (file := urljoin(path, linked or imported)) not in self.cache:
                    self.cache.add(file)
                    self.get(file)
        return text

    def post(self, path: str, **fields: str) -> str:
        """Send a form, and return where it leads."""
        body = urlencode(fields | {"csrfmiddlewaretoken": self.cookies["csrftoken"].value})
        kind = {"Content-Type": "application/x-www-form-urlencoded"}
        return self._ask("POST", path, body, kind)[0]

    def upload(self, path: str, field: str, name: str, content: bytes) -> tuple[str, str]:
        """Send a file, and return where it leads and the page that came back."""
        edge = secrets.token_hex(16)
        head = f'--{edge}\r\nContent-Disposition: form-data; name="{field}"; filename="{name}"'
        body = f"{head}\r\n\r\n".encode() + content + f"\r\n--{edge}--\r\n".encode()
        kind = f"multipart/form-data; boundary={edge}"
        headers = {"Content-Type": kind, "X-CSRFToken": self.cookies["csrftoken"].value}
        return self._ask("POST", path, body, headers)

    def sign_in(self, login: str, password: str) -> None:
        self.get("/sign-in/")
        if self.post("/sign-in/", username=login, password=password) != "/":
            raise RuntimeError(f"{login} could not sign in")

    def hang_up(self) -> None:
        if self._connection:
            self._connection.close()
        self._connection = None

    def _ask(
        self, verb: str, path: str, body: str | bytes | None, headers: dict[str, str]
    ) -> tuple[str, str]:
        if self._connection and _is_closed(self._connection):
            self.hang_up()
        self._connection = self._connection or HTTPConnection("127.0.0.1", self.port, timeout=120)
        self._connection.request(verb, path, body, headers | {"Cookie": self.cookie_header})
        response = self._connection.getresponse()
        text = response.read().decode()
        if response.status >= 400:
            raise RuntimeError(f"{verb} {path} gave {response.status}")
        for cookie in response.headers.get_all("Set-Cookie", []):
            self.cookies.load(cookie)
        return response.headers.get("Location", ""), text


def _is_closed(connection: HTTPConnection) -> bool:
    """An idle connection has something to read only when the server has closed it."""
    if connection.sock is None:
        return True
    with DefaultSelector() as selector:
        selector.register(connection.sock, EVENT_READ)
        return bool(selector.select(0))
