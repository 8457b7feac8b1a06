"""The owner's page."""

import sqlite3
from contextlib import closing

import pytest
from django.core.management import CommandError, call_command

from railtrainer.accounts.invitations import invite_instructor
from railtrainer.accounts.models import User
from tests.tabs import Tab
from tests.world import furnish

PASSWORD = {"password": "seven levers north", "password_again": "seven levers north"}


def set_up(link, login):
    return Tab(None, link).press("Create", name=f"Sample {login}", username=login, **PASSWORD)


def change(tab, person, do):
    tab.session.post(f"/installation/people/{person.pk}/", {"do": do})
    return tab.open("/installation/")


def test_the_first_instructor_is_the_owner_and_invites_the_next(db):
    first = set_up(f"/setup/{invite_instructor()}/", "first")
    (link,) = first.follow("Installation").press("Invite an instructor").texts("[data-link]")
    second = set_up(link, "second")
    assert second.open("/installation/").response.status_code == 404
    first.open("/installation/").press("Make an owner")
    assert "Sample first" in second.reload().text
    assert "Only another owner" in change(first, User.objects.get(username="first"), "stop").text


def test_an_owner_stops_an_instructor_and_resets_a_password(cast):
    call_command("make_owner", "OWNER")
    with pytest.raises(CommandError, match="no instructor"):
        call_command("make_owner", "student")
    tab, theirs = Tab(cast.owner, "/installation/"), Tab(cast.rival, "/")
    assert "Cannot sign in" in change(tab, cast.rival, "stop").text
    assert theirs.reload().path.startswith("/sign-in/")

    (code,) = tab.press("Allow sign-in").press("Reset password").texts("[data-code]")
    chosen = Tab(None, "/slip/").press("Set my password", code=code, **PASSWORD)
    assert "Your classes" in chosen.text
    assert "Sample outsider" in tab.open("/installation/").press("Find", q="outs").text


def test_an_instructor_is_erased_once_their_classes_have_another(cast):
    world = furnish(cast)
    tab = Tab(world.keeper, f"/installation/people/{cast.rival.pk}/erase/")
    assert "Nobody else teaches “Other”" in tab.text
    tab.open(f"/installation/people/{cast.owner.pk}/erase/")
    assert "is erased" in tab.press("Erase for ever", confirmation="owner").text
    assert not User.objects.filter(name="Sample owner").exists()
    debrief = Tab(world.colleague, f"/runs/{world.finished_run.pk}/debrief/")
    assert "Sample comment Erased person" in debrief.text
    assert "Delete this class" in debrief.open(f"/classes/{cast.course.pk}/settings/").text


def test_an_owner_makes_downloads_and_deletes_a_backup(db_alone, cast, tmp_path):
    call_command("make_owner", "owner")
    tab = Tab(cast.owner, "/installation/").press("Make a backup now")
    before = tab.texts(".accounts form button").count("Download")
    (tmp_path / "copy").write_bytes(tab.press("Download").response.content)
    with closing(sqlite3.connect(tmp_path / "copy")) as copy:
        assert copy.execute(f"SELECT count(*) FROM {User._meta.db_table}").fetchone() == (5,)
    elsewhere = tab.session.post("/installation/backups/", {"name": "../secret_key"}, follow=True)
    assert "no such backup" in elsewhere.text
    assert tab.press("Delete").texts(".accounts form button").count("Download") == before - 1
