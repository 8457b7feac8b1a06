"""Who a roster's row is, merging two accounts, and what ends when someone leaves the staff."""

import pytest

from railtrainer.accounts.models import Slip, User
from railtrainer.courses.access import students_of
from railtrainer.courses.membership import add_instructor, enrol
from railtrainer.grades.progress import progress_of
from railtrainer.runs.attempts import start_assigned
from tests.tabs import Tab
from tests.world import sit

PASSWORD = {"password": "seven levers north", "password_again": "seven levers north"}


def preview(cast, text, by=None):
    tab = Tab(by or cast.owner, f"/classes/{cast.course.pk}/people/import/")
    return tab.press("Preview", pasted=text)


def people(cast, by=None):
    return Tab(by or cast.owner, f"/classes/{cast.course.pk}/people/")


def joined(cast, login, name):
    student = User.objects.create(username=login, name=name, password="own")
    enrol(course=cast.course, student=student, is_home=True)
    return student


def slip_works(code):
    return Tab(None, "/slip/").press("Set my password", code=code, **PASSWORD).path == "/"


def test_a_row_does_not_take_over_another_person_who_chose_the_same_login(cast):
    alan, homework = joined(cast, "asmith", "Alan Smith"), cast.assign()
    sit(alan, homework, 2, 3, 1)
    tab = preview(cast, "Name,Username,Student ID\nAlice Smith,asmith,41")
    assert "The login is the same, but the name is not" in tab.text
    assert "First say who each" in tab.press("Import 1 student").text
    tab.press("Import 1 student", who_2="new")

    alice = students_of(cast.course).get(student_id="41")
    assert (alice.name, alice.user.username) == ("Alice Smith", "asmith.2")
    assert progress_of(alice.user, homework).grade is None
    assert students_of(cast.course).get(user=alan).name == "Alan Smith"
    again = preview(cast, "Name,Username,Student ID\nAlice Smith,asmith,41")
    assert again.texts("tbody td:last-child")[-1] == "Already on the roster"
    csv = Tab(cast.owner, f"/classes/{cast.course.pk}/gradebook/").press("For Blackboard")
    assert csv.response.text.count("asmith") == 1
    assert "asmith,100" not in csv.response.text


@pytest.mark.parametrize(
    ("own_name", "row"),
    [
        ("Priya Sample", "Priya Sample,ps21,priya@example.org"),
        ("sample priya", "Priya K. Sample,ps21,"),
        ("Priya Sampel", "Priya Sample,,p.sample@example.org"),
        ("P", "Priya Sample,ps21,signalfan@example.org"),
    ],
)
def test_a_student_who_joined_by_code_is_asked_about_and_stays_one_student(cast, own_name, row):
    priya = joined(cast, "signalfan", own_name)
    tab = preview(cast, f"Name,Username,Email\n{row}")
    assert f"The same person as {own_name} (signalfan)" in tab.text
    tab.press("Import 1 student", who_2=priya.pk)
    assert students_of(cast.course).count() == 3
    assert students_of(cast.course).get(user=priya).name == row.split(",")[0]
    assert "Who is" not in preview(cast, f"Name,Username,Email\n{row}").text


def test_a_later_import_corrects_a_name(cast):
    preview(cast, "Name,Username\nAnn Smaple,ann").press("Import 1 student")
    tab = preview(cast, "Name,Username\nAnn Sample,ann")
    assert "The name changes from “Ann Smaple”" in tab.text
    tab.press("Import 1 student")
    place = students_of(cast.course).get(user__username="ann")
    assert (place.name, place.user.name) == ("Ann Sample", "Ann Sample")


def merge_page(cast, one, other):
    tab = Tab(cast.owner, f"/classes/{cast.course.pk}/people/{one.pk}/details/")
    return tab.press("Compare and merge", **{"with": other.pk})


def test_merging_gives_one_student_the_runs_of_both_and_the_rosters_details(cast):
    homework, other_homework = cast.assign(), cast.assign()
    preview(cast, "Name,Username,Student ID\nAnn Example,ann,41").press("Import 1 student")
    imported = User.objects.get(username="ann")
    sit(cast.student, homework, 1, 2, 3, 1)
    sit(imported, homework, 2, 3, 1)
    sit(imported, other_homework, 2, 3, 1)
    left_open = Tab(imported, "/")

    merge_page(cast, cast.student, imported).press("Keep student")
    place = students_of(cast.course).get(student_id="41")
    assert (place.user, place.name) == (cast.student, "Ann Example")
    assert [run.attempt for run in progress_of(cast.student, homework).runs] == [1, 2]
    assert progress_of(cast.student, other_homework).grade.score == 100
    assert left_open.reload().path.startswith("/sign-in/")
    assert "85, passed → 100, passed" in Tab(cast.owner, f"/classes/{cast.course.pk}/audit/").text


def test_accounts_are_not_merged_in_the_middle_of_an_exam(cast):
    start_assigned(student=cast.classmate, assignment=cast.assign(mode="exam"))
    tab = merge_page(cast, cast.student, cast.classmate).press("Keep student")
    assert "One of them is in an exam" in tab.text
    assert students_of(cast.course).count() == 2


def test_removing_an_instructor_ends_all_that_they_issued_and_nothing_else(cast):
    add_instructor(course=cast.course, instructor=cast.rival)

    def link(by, words):
        return people(cast, by).press(words).texts("[data-link]")[0]

    def slip(by, student):
        return people(cast, by).press(f"Reset password of {student.name}").texts("[data-code]")[0]

    theirs = [link(cast.rival, "Invite a colleague"), link(cast.rival, "Invite a teaching")]
    their_slip, kept_slip = slip(cast.rival, cast.student), slip(cast.owner, cast.classmate)
    kept_link = link(cast.owner, "Invite a colleague")
    stand_in = people(cast, cast.rival).press("View as student")

    people(cast).press("Remove Sample rival")
    assert [Tab(cast.rival, each).response.status_code for each in theirs] == [404, 404]
    assert (slip_works(their_slip), slip_works(kept_slip)) == (False, True)
    assert Tab(None, kept_link).response.status_code == 200
    assert stand_in.reload().path.startswith("/sign-in/")


def test_a_slip_for_a_late_student_leaves_the_others_slips_working(cast):
    first, _ = people(cast).press("Make 2 sign-in slips").texts("[data-code]")
    preview(cast, "Name,Username\nLate Example,late").press("Import 1 student")
    (late,) = people(cast).press("Make 1 sign-in slip").texts("[data-code]")
    assert slip_works(first)
    assert len(people(cast).press("Replace 2 unused slips").texts("[data-code]")) == 2
    assert (slip_works(late), Slip.objects.count()) == (False, 2)


def test_closed_enrolment_lets_nobody_new_in_by_the_code(cast):
    settings = Tab(cast.owner, f"/classes/{cast.course.pk}/settings/")
    settings.press("Save", is_enrolment_closed=True)
    newcomer = {"name": "Ann Example", "username": "ann", **PASSWORD}
    for tab, more in ((Tab(cast.outsider, "/join/"), {}), (Tab(None, "/join/"), newcomer)):
        assert "takes no new students" in tab.press("Join", code=cast.course.code, **more).text
    assert not User.objects.filter(username="ann").exists()
    assert "1 added" in preview(cast, "Name,Username\nAnn Example,ann").press("Import 1").text


def test_an_assistant_watches_and_comments_but_changes_nothing(cast):
    link = people(cast).press("Invite a teaching assistant").texts("[data-link]")[0]
    tab = Tab(None, link).press("Create", name="Sample helper", username="helper", **PASSWORD)
    exam = cast.assign(mode="exam", hides_results=True)
    run = sit(cast.student, exam, 1, 2, 3, 1)
    tab.open(f"/runs/{run.pk}/replay/").press("Pin", text="Read the lever plate")
    assert run.comments.get().by.username == "helper"
    assert tab.open(f"/assignments/{exam.pk}/").texts("main button") == ["Send", "Show"]

    for path, data in [
        (f"/assignments/{exam.pk}/students/{cast.student.pk}/", {"score": 100, "reason": "x"}),
        (f"/assignments/{exam.pk}/control/", {"do": "release"}),
        (f"/assignments/{exam.pk}/control/", {"do": "extend", "minutes": 5}),
        (f"/runs/{run.pk}/intervene/", {"fault": "any", "lasts_s": 30}),
        (f"/runs/{run.pk}/decide/", {"do": "discount", "reason": "x"}),
    ]:
        assert tab.session.post(path, data).status_code == 404, path
    assert tab.open("/classes/new/").response.status_code == 404


def test_a_surname_in_common_is_not_worth_a_question(cast):
    joined(cast, "ines", "Inès Voorbeeldsen")
    assert "Who is" not in preview(cast, "Name,Username\nNew Voorbeeldsen,new").text
