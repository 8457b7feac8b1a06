import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.sockets import session_of

expect.set_options(timeout=20_000)


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        if path := os.environ.get("FIREFOX"):
            # This channel drives an ordinary Firefox, by WebDriver BiDi.
            browser = playwright.firefox.launch(channel="moz-firefox", executable_path=path)
        else:
            path = os.environ.get("CHROMIUM") or shutil.which("chromium")
            browser = playwright.chromium.launch(executable_path=path)
        yield browser
        browser.close()


@pytest.fixture
def new_page(browser):
    """Opens a page in a browser profile of its own. No page may throw or break its policy."""
    contexts, problems = [], []

    def note(message):
        if "Content Security Policy" in message.text:
            problems.append(message.text)

    def note_error(error):
        # Firefox reports a socket that could not be opened as if a script had thrown.
        if "establish a connection to the server at ws" not in error.stack:
            problems.append(error.stack)

    def new_page(width=1366, height=768, **options):
        contexts.append(browser.new_context(viewport={"width": width, "height": height}, **options))
        page = contexts[-1].new_page()
        page.on("pageerror", note_error)
        page.on("console", note)
        return page

    yield new_page
    for context in contexts:
        context.close()
    assert problems == []


@pytest.fixture
def visit(server, new_page):
    def visit(user, path, **options):
        page = new_page(**options)
        cookie = session_of(user).cookies["sessionid"].value
        page.context.add_cookies([{"name": "sessionid", "value": cookie, "url": server.url}])
        page.goto(server.url + path)
        return page

    return visit
