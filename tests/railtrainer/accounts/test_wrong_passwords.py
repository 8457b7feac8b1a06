"""Guessing is slowed down, and the guesser cannot keep the real person out."""

import pytest
from django.test import Client

from benchmarks.visitor import Visitor

PASSWORD = "a sample password"


@pytest.fixture
def cast(cast):
    for user in (cast.owner, cast.student):
        user.set_password(PASSWORD)
        user.save()
    return cast


def browser():
    client = Client()
    client.get("/sign-in/")
    return client


def status(client, login, password):
    return client.post("/sign-in/", {"username": login, "password": password}).status_code


def used_by(login):
    client = browser()
    assert status(client, login, PASSWORD) == 302
    client.post("/sign-out/")
    return client


def test_wrong_passwords_hold_back_one_browser_for_one_login(cast):
    guesser = browser()
    for number in range(10):
        assert status(guesser, "Owner" if number % 2 else "owner", "x") == 200
    assert status(guesser, "owner", PASSWORD) == 429
    assert status(browser(), "owner", PASSWORD) == 302
    assert status(guesser, "student", PASSWORD) == 302


def test_a_known_browser_cannot_start_its_count_again_by_dropping_another_cookie(cast):
    shared_machine = used_by("owner")
    for _ in range(10):
        del shared_machine.cookies["csrftoken"]
        assert status(shared_machine, "owner", "x") == 200
    assert status(shared_machine, "owner", PASSWORD) == 429


def test_a_browser_is_known_only_for_the_logins_that_used_it(cast, settings):
    settings.AXES_FAILURE_LIMIT = 3
    classmates, own = used_by("student"), used_by("owner")
    for _ in range(3):
        status(browser(), "owner", "x")
    assert status(classmates, "owner", PASSWORD) == 429
    assert status(own, "owner", PASSWORD) == 302


def test_a_program_that_drops_its_cookies_is_stopped_and_the_instructor_is_not(spare_server, cast):
    instructor = Visitor(spare_server.port)
    instructor.sign_in("owner", PASSWORD)
    instructor.post("/sign-out/")

    def guess():
        guesser = Visitor(spare_server.port)
        guesser.get("/sign-in/")
        guesser.post("/sign-in/", username="owner", password="x")

    with spare_server.capped(more_mb=300):
        for _ in range(99):
            guess()
        with pytest.raises(RuntimeError, match="429"):
            guess()
        instructor.sign_in("owner", PASSWORD)
        assert "Signalling 1" in instructor.get("/")
