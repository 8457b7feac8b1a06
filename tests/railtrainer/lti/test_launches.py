"""Who a launch signs in, where it takes them, and which launches are refused."""

import time
from datetime import timedelta

import pytest

from railtrainer.accounts.models import Role, User
from railtrainer.courses.access import students_of
from railtrainer.courses.membership import create_course
from railtrainer.lti.claims import GRADE_SERVICE, LTI, role_in_class
from railtrainer.lti.models import Identity
from railtrainer.runs.attempts import start_assigned
from tests.learning_platform import ROLE
from tests.railtrainer.lti.school import new_session
from tests.tabs import Tab
from tests.world import STRAIGHT_ROUTE

PASSWORD = "seven levers north"


def is_signed_in(tab):
    return "_auth_user_id" in tab.session.session


def test_a_student_clicks_and_is_in_the_assignment(school, course):
    lesson = "why-interlock"
    to_lesson, to_exercise = school.pick(f"lesson:{lesson}", f"exercise:{STRAIGHT_ROUTE}")
    tab = school.launch("ann", to_exercise)
    assert tab.path == f"/assignments/{course.assignments.get().pk}/"
    assert "Ann Example" in tab.text
    assert school.launch("ann", to_lesson).path == f"/lessons/{lesson}/"
    assert [place.email for place in students_of(course)] == ["ann@example.org"]
    assert tab.open(f"/classes/{course.pk}/").response.status_code == 404


def test_a_student_who_comes_before_the_instructor_is_told_so(school):
    assert "has not set this up yet" in school.launch("ann").text


def test_a_student_comes_back_to_an_exam_through_the_platform(school, course, cast):
    exam = cast.assign(mode="exam")
    course.assignments.add(exam)
    (link,) = school.pick(f"assignment:{exam.pk}")
    tab = school.launch("ann", link)
    start_assigned(student=school.user("ann"), assignment=exam)
    for session in (tab.session, None):
        assert "clock is running" in school.launch("ann", link, session=session).text


REFUSED = {
    "signature is wrong": lambda now: {"key": 2},
    "unknown key": lambda now: {"header": {"kid": "another"}},
    "“elsewhere”, is not known": lambda now: {f"{LTI}deployment_id": "elsewhere"},
    "addressed to another tool": lambda now: {"aud": "tool-8"},
    "to another tool": lambda now: {"aud": ["tool-7", "tool-8"], "azp": "tool-8"},
    "another platform": lambda now: {"iss": "https://other.example"},
    "has expired": lambda now: {"exp": now - 200},
    "dated in the future": lambda now: {"iat": now + 200},
    "cannot be read": lambda now: {"exp": None},
    "an earlier visit": lambda now: {"nonce": "old"},
    "not a complete LTI": lambda now: {"sub": None},
    "a complete LTI 1.3": lambda now: {f"{LTI}resource_link": []},
    "this kind of link": lambda now: {f"{LTI}message_type": "LtiStartProctoring"},
    "not a student, an instructor": lambda now: {f"{LTI}roles": [f"{ROLE}Mentor"]},
    "is not a web address": lambda now: {f"{GRADE_SERVICE}claim/endpoint": {"lineitem": "ftp://x"}},
}


@pytest.mark.parametrize("why", REFUSED)
def test_a_bad_launch_is_refused_with_its_reason(school, course, why):
    tab = school.launch("ann", **REFUSED[why](int(time.time())))
    assert (tab.response.status_code, why in tab.text) == (403, True), tab.text
    assert not is_signed_in(tab)
    assert not Identity.objects.filter(subject="ann").exists()


@pytest.mark.parametrize("changed", [{"iat": 90}, {"exp": -90}])
def test_clocks_may_differ_a_little(school, course, changed):
    times = {name: int(time.time()) + seconds for name, seconds in changed.items()}
    assert is_signed_in(school.launch("ann", **times))


def test_a_launch_works_once_and_only_in_the_browser_that_began_it(school, course):
    session, other = new_session(), new_session()
    fields = school.signed(session, "ann", "a", "plain")
    stolen = school.finish(other, fields)
    assert "another browser" in stolen.text
    own = Tab(None, stolen.path, session=session)
    assert (is_signed_in(own), is_signed_in(stolen)) == (True, False)
    own.press("Sign out")
    assert "used already" in own.open(stolen.path).text
    assert "used already" in school.finish(session, fields).text
    assert not is_signed_in(own)


def test_a_token_that_comes_late_or_unasked_is_refused(school, course, clock):
    session = new_session()
    fields = school.signed(session, "ann", "a", "plain")
    assert "not begun here" in school.finish(session, fields | {"state": "made up"}).text
    clock.shift(timedelta(minutes=11))
    assert "not begun here" in school.finish(session, fields).text


def test_a_student_cannot_pick_content_whatever_they_are_elsewhere(school, course):
    roles = [f"{ROLE}Learner", ROLE.replace("membership", "institution/person") + "Instructor"]
    assert "for the course's instructors" in school.launch("ann", "", **{f"{LTI}roles": roles}).text
    tab = school.launch("ann")
    launch_id = tab.response.redirect_chain[0][0].split("/")[3]
    assert tab.open(f"/lti/launches/{launch_id}/pick/").response.status_code == 404


@pytest.mark.parametrize(
    ("roles", "role"),
    [
        (["Learner"], Role.STUDENT),
        ([f"{ROLE}ContentDeveloper"], Role.INSTRUCTOR),
        ([f"{ROLE}Instructor", f"{ROLE[:-1]}/Instructor#TeachingAssistant"], Role.ASSISTANT),
        (["http://purl.imsglobal.org/vocab/lis/v2/system/person#Administrator"], None),
        ([], None),
    ],
)
def test_roles_in_the_course_map_to_ours(roles, role):
    assert role_in_class(roles) == role


def test_the_platform_changes_a_role_but_a_class_keeps_its_last_instructor(school, course):
    people = school.lms.courses["a"]
    people["tess"] = "Learner"
    assert school.launch("tess").path == f"/classes/{course.pk}/"
    school.launch("ann")
    people["ann"] = "Instructor"
    assert school.launch("ann").path == f"/classes/{course.pk}/"
    assert school.launch("tess").open(f"/classes/{course.pk}/").response.status_code == 404


def test_the_platforms_new_key_is_fetched_and_its_old_one_serves_while_it_is_down(
    school, course, clock
):
    school.lms.use_key(2)
    clock.shift(timedelta(minutes=1))
    assert is_signed_in(school.launch("ann"))
    school.lms.outages["/keys"] = (503, {})
    clock.shift(timedelta(hours=2))
    assert is_signed_in(school.launch("bo"))


def with_password(user):
    user.set_password(PASSWORD)
    user.save()
    return user


def test_only_its_password_links_an_account(school, cast):
    with_password(cast.owner)
    with_password(cast.student).memberships.update(email="ann@example.org")
    tab = school.launch("tess").press("Link my account", username="owner", password=PASSWORD)
    assert tab.press("Continue", choice=cast.course.pk).path == f"/classes/{cast.course.pk}/"

    tab = school.launch("ann").press("Link my account", username="student", password="a guess")
    assert "do not match" in tab.text
    assert not is_signed_in(tab)
    tab.press("Link my account", username="owner", password=PASSWORD)
    assert "belongs to someone else" in tab.text
    tab.press("Link my account", username="student", password=PASSWORD)
    assert school.user("ann") == cast.student
    assert students_of(cast.course).count() == 2


def test_whoever_is_signed_in_on_a_shared_machine_is_not_linked(school, course, cast):
    session = new_session()
    session.force_login(with_password(cast.student), "django.contrib.auth.backends.ModelBackend")
    tab = school.launch("ann", session=session).press("Continue with a new account")
    assert "Ann Example" in tab.text
    assert not cast.student.identities.exists()


def test_a_stopped_or_removed_student_does_not_get_back_in(school, course):
    school.launch("ann"), school.launch("bo")
    User.objects.filter(pk=school.user("ann").pk).update(is_active=False)
    Tab(school.user("tess"), f"/classes/{course.pk}/people/").press("Remove Bo")
    assert "has been stopped" in school.launch("ann").text
    assert "You were removed" in school.launch("bo").text


def test_a_merged_account_is_reached_by_its_platform(school, course, cast):
    school.launch("ann")
    course.members.create(user=cast.student, role=Role.STUDENT, name="Own account")
    merge = f"/classes/{course.pk}/people/{cast.student.pk}/merge/?with={school.user('ann').pk}"
    Tab(school.user("tess"), merge).press("Keep student")
    assert "Sample student" in school.launch("ann").text
    assert students_of(course).count() == 1


def test_only_the_pages_for_a_frame_can_be_framed(school):
    in_frame = {"headers": {"Sec-Fetch-Dest": "iframe"}}
    page = new_session().get(school.lms.login_url("ann", "a", "plain"), **in_frame)
    assert ("own window" in page.text, page.cookies) == (True, {})
    assert "X-Frame-Options" not in page
    assert "frame-ancestors" not in page["Content-Security-Policy"]
    assert new_session().get("/sign-in/", **in_frame)["X-Frame-Options"] == "DENY"
    cookie = new_session().get(school.lms.login_url("ann", "a", "plain")).cookies["launch"]
    assert cookie["samesite"] == "Lax"


def test_a_copied_course_gets_its_own_class_with_its_dates_moved(school, course, cast, clock):
    exam = cast.assign(mode="exam")
    exam.course, exam.opens_at = course, exam.created_at
    exam.save()
    school.pick(f"assignment:{exam.pk}", f"exercise:{STRAIGHT_ROUTE}")
    first, second = school.lms.copy_course("a", "b")
    assert "Use my class" not in school.launch("tess", first, course="b").text
    tab = school.set_up_class(first, "b", first_day="2031-09-01")
    copy = school.platform.courses.get(context_id="b").course
    copied_exam, copied_practice = copy.assignments.order_by("pk")
    assert (tab.path, str(copied_exam.opens_at.date())) == (
        f"/assignments/{copied_exam.pk}/",
        "2031-09-01",
    )
    assert school.launch("ann", second, course="b").path == f"/assignments/{copied_practice.pk}/"
    assert (students_of(course).count(), students_of(copy).count()) == (0, 1)


def test_an_exam_that_is_copied_in_later_is_a_draft_and_a_stranger_gets_none(school, course, cast):
    exam = cast.assign(mode="exam")
    course.assignments.add(exam)
    school.pick(f"assignment:{exam.pk}")
    (link,) = school.lms.copy_course("a", "b")
    school.set_up_class(course="b", choice="new")
    assert "has not published" in school.launch("ann", link, course="b").text
    assert "This is a draft" in school.launch("tess", link, course="b").text

    (link,) = school.lms.copy_course("a", "c")
    school.lms.courses["c"] = {"ann": "Instructor"}
    own = create_course(instructor=school.user("ann"), name="Sandbox", time_zone="UTC")
    tab = school.launch("ann", link, course="c").press("Continue", choice=own.pk)
    assert "nobody in this course teaches" in tab.text
    assert not own.assignments.exists()
