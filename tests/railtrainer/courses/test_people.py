"""Rosters, slips, resets, and who can become whom."""

import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from railtrainer.accounts.models import User
from railtrainer.courses.access import students_of
from railtrainer.courses.enrolment import import_roster
from railtrainer.courses.membership import enrol
from railtrainer.grades.gradebook import Gradebook
from railtrainer.imports.roster.reader import read_roster
from tests.sockets import session_of
from tests.world import sit

PASSWORD = {"password": "seven levers north", "password_again": "seven levers north"}


def load(cast, text, by=None, course=None):
    students = read_roster(text.encode()).students
    plan = import_roster(course=course or cast.course, by=by or cast.owner, students=students)
    return [each.outcome for each in plan]


@pytest.mark.parametrize(
    "text",
    [
        "Name,Username\nAnn Sample,ann\nBo Sample,bo",
        "Name,Email\nAnn Sample,ann@example.org\nBo Sample,bo@example.org",
        "Name,Student ID\nAnn Sample,007\nAnn Sample,008",
        "Ann Sample\nBo Sample",
    ],
)
def test_a_second_import_adds_nobody(cast, text):
    assert load(cast, text) == ["new", "new"]
    assert load(cast, text) == ["present", "present"]
    assert students_of(cast.course).count() == 4


def test_an_id_keeps_its_leading_zeros_even_if_a_later_file_has_lost_them(cast):
    load(cast, "Name,Username,Student ID\nAnn Sample,ann,007")
    assert load(cast, "Name,Username,Student ID\nAnn Sample,ann,7") == ["present"]
    assert students_of(cast.course).get(name="Ann Sample").student_id == "007"


def test_a_preview_stores_nothing(cast):
    upload = SimpleUploadedFile("class.csv", b"Name,Username\nAnn Sample,ann")
    page = session_of(cast.owner).post(
        f"/classes/{cast.course.pk}/people/import/", {"file": upload}
    )
    assert "New account" in page.text
    assert not User.objects.filter(username="ann").exists()


def test_importing_a_login_takes_over_no_account(cast):
    theirs = cast.rival.memberships.get().course
    cast.student.set_password("their own")
    cast.student.save()
    text = "Name,Username\nX,student\nY,owner"
    assert load(cast, text, cast.rival, theirs) == ["invited", "skipped"]

    rival, people = session_of(cast.rival), f"/classes/{theirs.pk}/people/"
    assert "Sample student" not in rival.get(people).text
    assert rival.get(f"{people}{cast.student.pk}/").status_code == 404
    rival.post(f"{people}{cast.student.pk}/place/", {"restore": ""})
    assert not students_of(theirs).filter(user=cast.student).exists()

    # Even once the student has chosen to join, the account is not that class's to reset.
    enrol(course=theirs, student=cast.student)
    assert rival.post(f"{people}{cast.student.pk}/reset/").status_code == 404
    assert "Sample student" not in rival.post(f"{people}slips/").text
    cast.student.refresh_from_db()
    assert cast.student.check_password("their own")


def test_a_reset_ends_the_old_password_and_its_slip_works_once(cast):
    cast.student.set_password("forgotten")
    cast.student.save()
    old_session = session_of(cast.student)
    slip = session_of(cast.owner).post(f"/classes/{cast.course.pk}/people/{cast.student.pk}/reset/")
    code = re.search(r"data-code>(.*?)<", slip.text)[1]
    assert old_session.get("/").status_code == 302
    assert Client().post("/slip/", {"code": code.lower(), **PASSWORD}).url == "/"
    assert "No slip has that code" in Client().post("/slip/", {"code": code, **PASSWORD}).text
    assert Client().post("/sign-in/", {"username": "STUDENT", **PASSWORD}).url == "/"


def test_wrong_class_codes_lock_out_one_browser_and_not_the_class(cast):
    form = {"name": "Ann Sample", "username": "ann", "code": cast.course.spaced_code, **PASSWORD}
    guesser, neighbour = Client(), Client()
    for client in (guesser, neighbour):
        client.get("/join/")
    for _ in range(10):
        guesser.post("/join/", form | {"code": "AAAA-AAAA"})
    assert "too many" in guesser.post("/join/", form).text
    assert neighbour.post("/join/", form).url == "/"


def test_a_removed_student_keeps_their_results_and_cannot_rejoin_by_the_code(cast):
    sit(cast.student, cast.assign(), 2, 3, 1)
    session_of(cast.owner).post(f"/classes/{cast.course.pk}/people/{cast.student.pk}/place/")
    assert str(Gradebook(cast.course).removed[0].progress[0].grade) == "100, passed"
    assert (
        "were removed" in session_of(cast.student).post("/join/", {"code": cast.course.code}).text
    )


def test_an_invitation_makes_one_co_instructor(cast):
    page = session_of(cast.owner).post(f"/classes/{cast.course.pk}/people/invite/")
    link, dashboard = re.search(r"data-link>(.*?)<", page.text)[1], f"/classes/{cast.course.pk}/"
    session_of(cast.student).post(link)
    assert session_of(cast.student).get(dashboard).status_code == 404
    assert Client().post(link, {"name": "C", "username": "colleague", **PASSWORD}).url == dashboard
    assert session_of(cast.rival).post(link).status_code == 404


def test_viewing_as_a_student_leaves_no_mark_on_the_class(cast):
    exam, session = cast.assign(mode="exam"), session_of(cast.owner)
    session.post(f"/classes/{cast.course.pk}/student-view/")
    assert session.get(f"/classes/{cast.course.pk}/").status_code == 404
    assert session.post(f"/assignments/{exam.pk}/start/").url.startswith("/runs/")
    assert "Student (2)" in session.post("/student-view/leave/", follow=True).text
    assert "is withdrawn" in session.post(f"/assignments/{exam.pk}/withdraw/", follow=True).text


def test_an_archived_class_takes_nobody_and_starts_nothing(cast):
    practice = cast.assign()
    form = {"name": "Old", "time_zone": "UTC", "is_archived": "on"}
    session_of(cast.owner).post(f"/classes/{cast.course.pk}/settings/", form)
    assert "No class" in session_of(cast.outsider).post("/join/", {"code": cast.course.code}).text
    started = session_of(cast.student).post(f"/assignments/{practice.pk}/start/", follow=True)
    assert "is archived" in started.text
