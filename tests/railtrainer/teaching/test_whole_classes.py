"""Assigning a course, copying a class, long lists, and exporting, erasing and deleting."""

from datetime import UTC, datetime, timedelta

import pytest
from django.db import connection

from railtrainer.accounts.models import User
from railtrainer.courses.membership import enrol
from railtrainer.courses.models import Course
from railtrainer.exercises.catalogue import catalogue
from railtrainer.grades.overrides import adjust
from railtrainer.runs.attempts import start_assigned
from railtrainer.runs.models import JournalEntry, Run
from tests.tabs import Tab
from tests.world import furnish, sit

EXERCISES = [each.id for shelf in catalogue().shelves for each in shelf.exercises]
LESSONS = [each.id for shelf in catalogue().shelves for each in shelf.lessons]


def class_page(cast, page=""):
    return Tab(cast.owner, f"/classes/{cast.course.pk}/{page}")


@pytest.mark.parametrize("grouping", ["lesson", "simulator", "all"])
def test_the_whole_library_is_assigned_in_one_go(cast, clock, grouping):
    tab = class_page(cast).follow("Assign a course")
    assert "Tick at least one exercise" in tab.press("Assign them").text
    ticks = {"lessons": LESSONS, "exercises": EXERCISES, "grouping": grouping}
    tab.press("Assign them", **ticks, first_due_at="2031-03-24T17:00")
    made = list(cast.course.assignments.order_by("pk"))
    assert sorted(t.exercise_id for each in made for t in each.tasks.all()) == sorted(EXERCISES)
    assert [lesson for each in made for lesson in each.lessons] == LESSONS
    # Summer time begins between the first two, and both are due at 17:00 in London.
    assert [each.due_at.hour for each in made[:2]] == [17, 16][: len(made)]

    student = Tab(cast.student, f"/assignments/{made[0].pk}/")
    student.follow(catalogue().lessons[LESSONS[0]].title)
    assert student.open(f"/assignments/{made[0].pk}/").texts("ol .tag") == ["Read"]
    tasks = made[0].tasks.count()
    Tab(cast.owner, f"/assignments/{made[0].pk}/edit/").press("Save", title="Week 1")
    assert cast.course.assignments.get(title="Week 1").tasks.count() == tasks


def test_a_copy_has_the_terms_as_they_were_set_and_none_of_the_people(cast, clock):
    opens_at = datetime(2031, 1, 6, 9, tzinfo=UTC)
    times = {"opens_at": opens_at, "closes_at": opens_at + timedelta(days=2)}
    exam = cast.assign(mode="exam", hides_results=True, more=[("vcd-drive-a-section", 3)], **times)
    sit(cast.student, exam, 2)
    wall = Tab(cast.owner, f"/assignments/{exam.pk}/").press("Add minutes")
    wall.follow("Release results").press("Yes: release them")

    tab = class_page(cast, "settings/").follow("Copy for another term")
    tab.press("Make the copy", name="Summer", first_day="2031-06-02")
    course = Course.objects.get(name="Summer")
    copy = course.assignments.get()
    assert copy.opens_at == datetime(2031, 6, 2, 8, tzinfo=UTC)
    assert (copy.time_limit_s, copy.hides_results, copy.runs.count()) == (600, True, 0)
    assert [task.weight for task in copy.tasks.all()] == [1, 3]
    assert [place.user for place in course.members.all()] == [cast.owner]


@pytest.mark.parametrize("page", ["", "gradebook/", "people/"])
def test_a_list_of_students_is_searched_filtered_and_sorted(cast, page):
    for login, name, section in [("z", "Zoë Abel", "A"), ("a", "Al Young Jr.", "A")]:
        place = enrol(course=cast.course, student=User.objects.create(username=login, name=name))
        place.section = section
        place.save()

    def first_names(**asked):
        tab = class_page(cast, page).press("Show", **asked)
        return [name.split()[0] for name in tab.texts('tr[id^="student"] th')]

    assert first_names(q="abel ZOE") == ["Zoë"]
    assert first_names(section="A") == ["Al", "Zoë"]
    assert first_names(sort="surname") == ["Zoë", "Sample", "Sample", "Al"]
    assert first_names(q="%") == []


def test_a_students_own_data_has_their_work_but_no_hidden_result(cast):
    exam = cast.assign(mode="exam", hides_results=True)
    sit(cast.student, exam, 1, 2, 3, 1)
    sit(cast.classmate, exam, 2)
    adjust(assignment=exam, student=cast.student, by=cast.owner, score=77.5, reason="Kind")
    own = Tab(cast.student, "/password/").follow("download what").response
    (run,) = own.json()["runs"]
    assert (len(run["actions"]), "score" in run, "77.5" in own.text) == (4, False, False)

    theirs = class_page(cast, f"people/{cast.student.pk}/details/").follow("Export their").response
    assert (theirs.json()["runs"][0]["score"], "77.5" in theirs.text) == (85, True)
    assert "classmate" not in own.text + theirs.text


def tables_that_hold(text):
    with connection.cursor() as cursor:
        for table in connection.introspection.table_names():
            cursor.execute(f"SELECT * FROM {connection.ops.quote_name(table)}")
            if text in str(cursor.fetchall()):
                yield table


def test_erasing_a_student_leaves_their_name_and_login_in_no_table(cast):
    world, student = furnish(cast), cast.student
    User.objects.filter(pk=student.pk).update(username="quillon-login")
    details = class_page(cast, f"people/{student.pk}/details/")
    details.press("Save", name="Quillon Example", email="quillon@example.org")
    adjust(
        assignment=world.exam, student=student, by=cast.owner, score=50, reason="Quillon was ill"
    )
    kept = sit(cast.classmate, world.exam, 2, 3, 1)
    assert list(tables_that_hold("Quillon"))

    tab = class_page(cast, f"people/{student.pk}/details/").follow("Erase their data")
    assert "nothing was deleted" in tab.press("Erase for ever", confirmation="quillon").text
    tab.press("Erase for ever", confirmation="quillon-login")
    assert [*tables_that_hold("Quillon"), *tables_that_hold("quillon")] == []
    assert list(world.exam.runs.all()) == [kept]
    assert "A student's data was erased" in class_page(cast, "audit/").text


def test_an_instructor_cannot_erase_a_student_of_someone_elses_class(cast):
    enrol(course=cast.rival.memberships.get().course, student=cast.student)
    tab = class_page(cast, f"people/{cast.student.pk}/erase/")
    assert "Ask the owner of this installation" in tab.text
    tab.session.post(tab.path, {"confirmation": "student"})
    assert User.objects.filter(username="student", is_active=True).exists()


@pytest.mark.parametrize("with_accounts", [False, True])
def test_a_class_is_deleted_only_when_its_name_is_typed_and_no_exam_is_open(cast, with_accounts):
    world = furnish(cast)
    enrol(course=cast.rival.memberships.get().course, student=cast.classmate)
    class_page(cast).press("View as student")
    start_assigned(student=cast.student, assignment=world.exam)

    def delete(typed):
        tab = class_page(cast, "settings/").follow("Delete this class")
        return tab.press("Delete the class", confirmation=typed, with_accounts=with_accounts).text

    assert "nothing was deleted" in delete("Signalling")
    assert "End the exam first" in delete("Signalling 1")
    Tab(cast.owner, f"/assignments/{world.exam.pk}/").press("End the exam now")
    assert "is deleted" in delete("signalling 1")
    assert list(Run.objects.all()) == [world.recording]
    assert not JournalEntry.objects.exclude(run=world.recording).exists()
    left = set(User.objects.values_list("username", flat=True))
    assert ("student" in left, "classmate" in left) == (not with_accounts, True)
