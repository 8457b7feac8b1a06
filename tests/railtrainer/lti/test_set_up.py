"""Adding a platform, checking it, and changing Railtrainer's own keys."""

from datetime import timedelta
from urllib.parse import urlencode, urlsplit

import pytest

from railtrainer.lti.connection import why_unusable
from railtrainer.lti.models import Platform
from tests.learning_platform import TOOL
from tests.railtrainer.lti.school import new_session
from tests.tabs import Tab


@pytest.fixture
def owner(cast):
    cast.owner.is_owner = True
    cast.owner.save()
    session = new_session()
    session.force_login(cast.owner, "django.contrib.auth.backends.ModelBackend")
    return Tab(None, "/installation/", session=session).follow("Learning platforms")


def registration_page(owner, lms):
    (link,) = owner.press("Make a registration URL").texts(".caution [data-link]")
    query = {"openid_configuration": f"{lms.url}/configuration", "registration_token": "once"}
    return Tab(None, f"{urlsplit(link).path}?{urlencode(query)}", session=new_session())


def findings(tab):
    return tab.texts("[data-findings] li")


def test_a_registration_link_works_once_and_not_before_its_button_is_pressed(owner, lms):
    tab = registration_page(owner, lms)
    assert lms.requests == []
    lms.outages["/register"] = (500, {})
    assert "status 500" in tab.press("Register").text
    lms.outages.clear()
    assert "is registered" in tab.press("Register").text
    assert (Platform.objects.get().is_active, tab.reload().response.status_code) == (True, 404)


def test_a_platform_that_names_another_hosts_issuer_waits_for_the_owner(owner, lms):
    product = TOOL.replace("-tool-", "-platform-")
    lms.configured = {
        "issuer": "https://canvas.example",
        product: {"product_family_code": "canvas"},
    }
    assert "Check the addresses" in registration_page(owner, lms).press("Register").text
    assert "assignment_selection" in lms.tool[TOOL]["messages"][0]["placements"]
    login = {"iss": "https://canvas.example", "login_hint": "ann"}
    assert "has not switched this platform on" in new_session().get("/lti/login/", login).text


@pytest.mark.parametrize(
    "url",
    [
        "",
        "lms.example",
        "http://lms.example/",
        "https://a@lms.example/",
        "https://[",
        "https://localhost/",
    ],
)
def test_only_a_whole_https_address_of_another_machine_is_used(url):
    assert why_unusable(url, allows_this_machine=False)
    assert not why_unusable("https://lms.example:8443/a?b", allows_this_machine=False)


def test_a_platform_is_added_by_hand_checked_and_its_deployment_allowed(owner, school):
    school.platform.delete()
    tab = owner.follow("Add a platform by hand")
    assert "http://127.0.0.1/lti/keys/" in tab.text
    assert (
        "is not a web address"
        in tab.press("Save", **school.lms.addresses() | {"keys_url": "x"}).text
    )
    tab.press("Save", **school.lms.addresses())
    school.lms.outages["/token"] = (400, {})
    keys, token, *others = findings(tab.press("Check now"))
    assert (keys.endswith("Works"), "status 400. Not now" in token) == (True, True)
    assert all(each.endswith("Not tried yet") for each in others)

    assert "is not known here" in school.launch("tess").text
    assert "“deployment-1”, is not known" in findings(tab.reload())[2]
    tab.press("Allow this deployment")
    assert "first visit" in school.launch("tess").text


def test_a_new_key_is_published_before_it_signs_and_the_old_one_after(clock, owner, school):
    def published():
        return [key["kid"] for key in new_session().get("/lti/keys/").json()["keys"]]

    def token_works():
        return findings(owner.open(page).press("Check now"))[1].endswith("Works")

    page, (old,) = f"/installation/platforms/{school.platform.pk}/", published()
    assert "d" not in new_session().get("/lti/keys/").json()["keys"][0]
    owner.press("Change the key tomorrow")
    assert (len(published()), token_works()) == (2, True)
    clock.shift(timedelta(days=2))
    assert not token_works()
    school.publish_keys()
    assert (old in published(), token_works()) == (True, True)
    clock.shift(timedelta(days=7))
    (new,) = published()
    owner.follow("Learning platforms").press("Replace every key now")
    assert len({old, new, *published()}) == 3


def test_a_classroom_with_no_platform_sees_nothing_of_it(cast):
    for user, page in (
        (cast.owner, f"/classes/{cast.course.pk}/"),
        (cast.student, "/"),
        (None, "/"),
    ):
        assert "platform" not in Tab(user, page).text.lower()
