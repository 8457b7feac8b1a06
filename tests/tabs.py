"""A browser tab with no scripts. It sends a page's own forms, so a form can go stale."""

from urllib.parse import urljoin

from bs4 import BeautifulSoup
from django.test import Client

from tests.sockets import session_of


class Tab:
    def __init__(self, user, path, *, session=None):
        self.session = session or (session_of(user) if user else Client())
        self.path = "/"
        self.open(path)

    def open(self, path):
        return self._show(self.session.get(urljoin(self.path, path), follow=True))

    def post(self, path, data):
        return self._show(self.session.post(path, data, follow=True))

    def reload(self):
        return self.open(self.path)

    def follow(self, words):
        return self.open(self._find("a", words)["href"])

    def press(self, words, **typed):
        """Type into the button's form, by the fields' names, and send it. False clears a box."""
        button = self._find("button", words)
        form = button.find_parent("form")
        controls = form.select("input[name], select[name], textarea[name]")
        controls += self.page.select(f'[form="{form.get("id")}"][name]')
        assert typed.keys() <= {each["name"] for each in controls}, "The form has no such field."
        data = {}
        for each in controls:
            data.setdefault(each["name"], []).extend(_values(each))
        for name, value in typed.items():
            data[name] = [] if value is False else "on" if value is True else value
        if button.has_attr("name"):
            data[button["name"]] = button.get("value", "")
        address = urljoin(self.path, button.get("formaction") or form.get("action", ""))
        send = self.session.post if form.get("method") == "post" else self.session.get
        return self._show(send(address, data, follow=True))

    def texts(self, selector):
        return [" ".join(each.get_text().split()) for each in self.page.select(selector)]

    def _find(self, tag, words):
        found = [each for each in self.page(tag) if words in " ".join(each.get_text().split())]
        assert found, f"No {tag} says “{words}” on this page: {self.text}"
        return found[0]

    def _show(self, response):
        self.response = response
        if response["Content-Type"].startswith("text/html"):
            request = response.request
            self.path = "?".join(filter(None, (request["PATH_INFO"], request.get("QUERY_STRING"))))
            self.page = BeautifulSoup(response.text, "html.parser")
            self.text = " ".join(self.page.get_text().split())
        return self


def _values(control):
    if control.has_attr("disabled") or control.get("type") == "file":
        return []
    if control.name == "textarea":
        return [control.get_text().removeprefix("\n")]
    if control.name == "select":
        chosen = control.select("option[selected]") or control("option")[:1]
        return [each.get("value", each.get_text()) for each in chosen]
    if control.get("type") in ("checkbox", "radio"):
        return [control.get("value", "on")] if control.has_attr("checked") else []
    return [control.get("value", "")]
