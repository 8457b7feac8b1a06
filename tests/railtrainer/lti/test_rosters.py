import pytest

from railtrainer.courses.access import students_of
from railtrainer.courses.membership import enrol
from railtrainer.grades.gradebook import Gradebook
from railtrainer.lti.rosters import read_due_rosters
from railtrainer.runs.attempts import start_assigned
from tests.learning_platform import LearningPlatform
from tests.tabs import Tab
from tests.world import sit


def read(school, course):
    return Tab(school.user("tess"), f"/classes/{course.pk}/platform/").press("Read the roster").text


def names(course):
    return [place.name.split()[0] for place in students_of(course)]


def test_every_page_is_read_and_those_who_leave_keep_their_results(school, course, cast):
    people = school.lms.courses["a"]
    people |= {"cy": "Learner", "di": "Learner", "mum": "Mentor", "eve": "Learner"}
    read_due_rosters()
    assert names(course) == ["Ann", "Bo", "Cy", "Di", "Eve"]
    homework, exam = cast.assign(), cast.assign(mode="exam")
    course.assignments.add(homework, exam)
    sit(school.user("cy"), homework, 2, 3, 1)
    start_assigned(student=school.user("di"), assignment=exam)

    del people["cy"], people["di"]
    assert "1 left, and their results are kept" in read(school, course)
    assert names(course) == ["Ann", "Bo", "Di", "Eve"]
    assert Gradebook(course).removed[0].mean == 100
    people["cy"] = "Learner"
    read(school, course)
    assert "Cy" in names(course)


@pytest.mark.parametrize("fault", ["second page", "nobody", "other host", "not JSON"])
def test_a_roster_that_does_not_come_whole_removes_nobody(school, course, fault):
    read(school, course)
    with LearningPlatform() as other:
        if fault == "nobody":
            school.lms.courses["a"] = {}
        elif fault == "other host":
            school.lms.next_page_host = other.url
        else:
            school.lms.outages["page=2"] = (500 if fault == "second page" else 200, {})
        assert "could not be read, so nothing changed" in read(school, course)
    assert (names(course), other.requests) == (["Ann", "Bo"], [])


def test_a_student_who_may_have_an_account_is_left_for_their_first_launch(school, course, cast):
    cast.student.name = "Ann Example"
    enrol(course=course, student=cast.student)
    assert "1 may already have an account" in read(school, course)
    assert names(course) == ["Ann", "Bo"]
    assert "Link my account" in school.launch("ann").text
