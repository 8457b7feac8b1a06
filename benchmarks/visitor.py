"""Someone using the pages of a server on this machine, without a browser."""

from http.client import HTTPConnection
from http.cookies import SimpleCookie
from urllib.parse import urlencode


class Visitor:
    def __init__(self, port: int) -> None:
        self.port = port
        self.cookies = SimpleCookie()

    @property
    def cookie_header(self) -> str:
        return "; ".join(f"{name}={cookie.value}" for name, cookie in self.cookies.items())

    def get(self, path: str, **headers: str) -> str:
        return self._ask("GET", path, None, headers)[1]

    def post(self, path: str, **fields: str) -> str:
        """Send a form, and return where it leads."""
        body = urlencode(fields | {"csrfmiddlewaretoken": self.cookies["csrftoken"].value})
        return self._ask("POST", path, body, {"Content-Type": "application/x-www-form-urlencoded"})[
            0
        ]

    def sign_in(self, login: str, password: str) -> None:
        self.get("/sign-in/")
        if self.post("/sign-in/", username=login, password=password) != "/":
            raise RuntimeError(f"{login} could not sign in")

    def _ask(
        self, verb: str, path: str, body: str | None, headers: dict[str, str]
    ) -> tuple[str, str]:
        connection = HTTPConnection("127.0.0.1", self.port, timeout=120)
        try:
            connection.request(verb, path, body, headers | {"Cookie": self.cookie_header})
            response = connection.getresponse()
            text = response.read().decode()
        finally:
            connection.close()
        if response.status >= 400:
            raise RuntimeError(f"{verb} {path} gave {response.status}")
        for cookie in response.headers.get_all("Set-Cookie", []):
            self.cookies.load(cookie)
        return response.headers.get("Location", ""), text
