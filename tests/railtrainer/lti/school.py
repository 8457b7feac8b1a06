"""People going between a learning platform and Railtrainer, in tabs with no scripts."""

from urllib.parse import urlsplit

import jwt
import requests
from bs4 import BeautifulSoup
from django.test import Client

from railtrainer.lti import keys
from railtrainer.lti.models import Identity, Platform
from tests.learning_platform import key_pair
from tests.tabs import Tab

TOOL = "http://127.0.0.1"


def new_session():
    return Client(HTTP_HOST="127.0.0.1")


def form_in(html):
    form = BeautifulSoup(html, "html.parser").form
    return form["action"], {each["name"]: each["value"] for each in form("input")}


class School:
    """A registered platform. Its course `a` has an instructor and two students."""

    def __init__(self, lms):
        self.lms = lms
        lms.add_tool(*(f"{TOOL}/lti/{name}/" for name in ("login", "launch", "keys")))
        keys.signing_key()
        self.publish_keys()
        lms.courses["a"] = {"tess": "Instructor", "ann": "Learner", "bo": "Learner"}
        self.platform = Platform.objects.create(**lms.addresses(), deployments=["deployment-1"])

    def publish_keys(self):
        """The platform's threads cannot see a test's transaction, so they get a copy."""
        published = keys.key_set()
        self.lms.tool_keys = lambda: published

    def signed(self, session, user, course, link):
        """The form that the platform sends back, after a login that this session began."""
        to_platform = session.get(self.lms.login_url(user, course, link)).url
        return form_in(fetch("GET", to_platform).text)[1]

    def launch(
        self, user, link="plain", *, course="a", session=None, key=1, header=None, **changed
    ):
        """With `changed`, those claims are replaced, and the token is signed again."""
        session = session or new_session()
        fields = self.signed(session, user, course, link)
        if changed or key != 1 or header:
            header = jwt.get_unverified_header(fields["id_token"]) | (header or {})
            claims = jwt.decode(fields["id_token"], options={"verify_signature": False}) | changed
            claims = {name: value for name, value in claims.items() if value is not None}
            fields["id_token"] = jwt.encode(claims, key_pair(key)[0], "RS256", header)
        return self.finish(session, fields)

    def finish(self, session, fields):
        return Tab(None, "/health/", session=session).post("/lti/launch/", fields)

    def set_up_class(self, link="plain", course="a", **typed):
        tab = self.launch("tess", link, course=course)
        if "first visit" in tab.text:
            tab.press("Continue with a new account")
        return tab.press("Continue", **typed)

    def pick(self, *picked, course="a"):
        """Gives the platform's ids of the new links."""
        tab = self.launch("tess", "", course=course).press("Add to the course", picked=list(picked))
        url, fields = form_in(tab.response.text)
        return fetch("POST", url, data=fields).text.split()[1:]

    def user(self, subject):
        return Identity.objects.get(subject=subject).owner


def fetch(method, url, **options):
    assert urlsplit(url).hostname == "localhost"
    with requests.Session() as session:
        session.trust_env = False
        return session.request(method, url, timeout=10, **options)
