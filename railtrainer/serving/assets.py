"""Serving the static files to a class that asks for all of them at once."""

from typing import Any

from django.conf import settings
from django.http.request import HttpHeaders
from servestatic import ServeStaticASGI

from railtrainer.storage.data_folder import ASSETS
from railtrainer.web.application import Application

# Lessons link to their pictures here. A browser asks each time whether its copy is still good.
PLAIN_URL = "/static/"


class Assets(ServeStaticASGI):  # type: ignore[misc]
    """Pages use `STATIC_URL`, which changes with any file, so a browser keeps those for good."""

    def __init__(self, pages: Application) -> None:
        super().__init__(pages, ASSETS / "static", PLAIN_URL, max_age=0)
        self.add_files(ASSETS / "static", settings.STATIC_URL)

    def immutable_file_test(self, path: str, url: str) -> bool:
        return url.startswith(settings.STATIC_URL)

    async def __call__(self, scope: Any, receive: Any, send: Any) -> None:
        # ServeStatic would start a thread for each file, which costs more than reading a small one.
        found = self.files.get(scope["path"])
        if found is None:
            await self.application(scope, receive, send)
            return
        asked = {
            HttpHeaders.to_wsgi_name(name.decode("latin-1")): value.decode("latin-1")
            for name, value in scope["headers"]
        }
        response = found.get_response(scope["method"], asked)
        body = b""
        if response.file:
            with response.file:
                body = response.file.read()
        headers = [(name.encode(), value.encode()) for name, value in response.headers if value]
        await send({"type": "http.response.start", "status": response.status, "headers": headers})
        await send({"type": "http.response.body", "body": body})
