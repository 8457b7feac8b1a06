"""Which grades reach a platform, and what happens when it does not take them."""

from datetime import timedelta

import pytest
from django.conf import settings
from django.db.models import F
from django.utils import timezone

from railtrainer.exercises.catalogue import catalogue
from railtrainer.grades import applying, regrading
from railtrainer.grades.overrides import adjust
from railtrainer.lti import connection
from railtrainer.lti.models import Delivery
from railtrainer.lti.rosters import read_due_rosters
from railtrainer.lti.sending import LEASE, send_grades
from railtrainer.runs.models import Run
from railtrainer.teaching.changes import show_results
from tests.railtrainer.lti.school import School
from tests.server import Server, eventually, shared_database
from tests.tabs import Tab
from tests.world import STRAIGHT_ROUTE, published, sit


@pytest.fixture
def link_to(school, course, cast):
    """Nobody opens the link, so its column has to be found in the platform's list."""

    def link_to(*arguments, **terms):
        assignment = cast.assign(*arguments, title="Levers", **terms)
        course.assignments.add(assignment)
        for number in range(3):
            school.lms.add_column("a", {"label": f"Essay {number}"})
        school.pick(f"assignment:{assignment.pk}")
        read_due_rosters()
        return assignment

    return link_to


def sent(school):
    send_grades()
    return {user: score for (_, user), score in school.lms.grades("a").items()}


def states(school, course):
    tab = Tab(school.user("tess"), f"/classes/{course.pk}/platform/").follow("Levers")
    return tab.texts("tbody td:last-child")


def test_each_change_of_a_grade_is_sent_once_with_a_later_timestamp(school, course, link_to):
    homework, ann, tess = link_to(), school.user("ann"), school.user("tess")
    run = sit(ann, homework, 1, 2, 3, 1)
    Run.objects.update(score=40)
    assert states(school, course) == ["Waiting to be sent", "No grade yet"]
    assert sent(school) == sent(school) == {"ann": 40}
    assert states(school, course)[0].startswith("Sent")

    rubrics = {str(task.pk): task.exercise_id for task in homework.tasks.all()}
    regrade = regrading.propose(assignment=homework, by=tess, rubrics=rubrics)
    regrading.mark_again(regrade, [run.pk])
    applying.apply(regrade=regrade, by=tess, reason="Mended")
    assert sent(school) == {"ann": 85}
    adjust(assignment=homework, student=ann, by=tess, score=90)
    assert sent(school) == {"ann": 90}
    adjust(assignment=homework, student=ann, by=tess, is_excused=True)
    assert sent(school) == {"ann": None}
    assert len(school.lms.posted_scores) == 4


def test_hidden_results_wait_for_their_release(school, course, link_to):
    exam, tess = link_to(mode="exam"), school.user("tess")
    sit(school.user("ann"), exam, 2, 3, 1)
    school.lms.outages["scores"] = (503, {})
    assert sent(school) == {}
    show_results(assignment=exam, by=tess, shown=False)
    sit(school.user("bo"), exam, 2)
    del school.lms.outages["scores"]
    Tab(tess, f"/classes/{course.pk}/platform/").press("Send all grades again")
    assert sent(school) == {}
    assert set(states(school, course)) == {"Held back while results are hidden"}
    show_results(assignment=exam, by=tess, shown=True)
    assert sent(school) == {"ann": 100, "bo": 30}


@pytest.mark.parametrize("pass_mark", [50, 100])
def test_a_run_that_failed_on_safety_is_sent_as_0(school, link_to, cast, pass_mark):
    document = catalogue().exercises[STRAIGHT_ROUTE].document
    critical = [{"id": "x", "text": "Forced a lever", "on": {"event": "refused"}}]
    strict = published(
        cast.owner, document | {"rubric": document["rubric"] | {"critical": critical}}
    )
    homework = link_to(strict.pk, pass_mark=pass_mark)
    assert sit(school.user("ann"), homework, 1, 2, 3, 1).score == 85
    assert sent(school) == {"ann": 0}
    assert "safety-critical error. The score was 85" in school.lms.posted_scores[0]["comment"]


def test_missed_work_is_sent_as_0_once_it_has_closed(clock, school, link_to):
    link_to(closes_at=timezone.now() + timedelta(hours=1))
    assert sent(school) == {}
    clock.shift(timedelta(hours=2))
    assert sent(school) == {"ann": 0, "bo": 0}


def test_an_access_token_is_kept_until_the_platform_refuses_it(school, link_to):
    homework = link_to()
    sit(school.user("ann"), homework, 2, 3, 1)
    sent(school)
    tokens = school.lms.requests.count("/token")
    sit(school.user("bo"), homework, 2)
    assert (sent(school)["bo"], school.lms.requests.count("/token")) == (30, tokens)
    school.lms.expired_tokens.add(school.lms.last_token)
    sit(school.user("bo"), homework, 2, 3, 1)
    assert (sent(school)["bo"], school.lms.requests.count("/token")) == (100, tokens + 1)


@pytest.mark.parametrize(
    ("outage", "wait_s", "said"),
    [
        ((429, {"Retry-After": 120}), 120, "status 429"),
        ((502, {}), 10, "status 502"),
        ((200, {"delay_s": 1}), 10, "did not answer"),
    ],
)
def test_a_platform_that_is_busy_or_down_is_left_alone_and_loses_no_grade(
    clock, school, course, link_to, monkeypatch, outage, wait_s, said
):
    homework = link_to()
    for name in ("ann", "bo"):
        sit(school.user(name), homework, 2, 3, 1)
    school.lms.outages["scores"] = outage
    if "delay_s" in outage[1]:
        monkeypatch.setattr(connection, "WAIT_S", 0.7)
    assert sent(school) == sent(school) == {}
    assert sum("scores" in path for path in school.lms.requests) == 1
    assert said in "".join(states(school, course))
    waits = Delivery.objects.get(failures=1).due_at - timezone.now()
    assert waits.total_seconds() == pytest.approx(wait_s, abs=5)

    monkeypatch.undo()
    school.lms.outages.clear()
    clock.shift(timedelta(seconds=wait_s))
    assert sent(school) == {"ann": 100, "bo": 100}


def test_a_grade_that_is_refused_waits_longer_each_time_and_holds_up_no_other(
    clock, school, course, link_to
):
    homework = link_to()
    for name in ("ann", "bo"):
        sit(school.user(name), homework, 2, 3, 1)
    del school.lms.courses["a"]["ann"]
    waits = []
    for _ in range(4):
        assert sent(school) == {"bo": 100}
        refused = Delivery.objects.exclude(due_at=None).get()
        waits.append(round((refused.due_at - refused.stamped_at).total_seconds(), -1))
        clock.move_to(refused.due_at)
    assert waits == [10, 20, 40, 80]
    assert "Not taken The platform answered with the status 403" in states(school, course)[0]


def test_an_assignment_with_no_link_gets_a_column_on_request(school, course, cast):
    homework = cast.assign(title="Extra")
    course.assignments.add(homework)
    read_due_rosters()
    Tab(school.user("tess"), f"/classes/{course.pk}/platform/").press("Send its grades too")
    sit(school.user("ann"), homework, 2, 3, 1)
    send_grades()
    assert school.lms.grades("a") == {("Extra", "ann"): 100}


def test_a_copied_course_has_its_own_grades(school, link_to):
    link_to()
    (link,) = school.lms.copy_course("a", "b")
    school.set_up_class(link, "b")
    school.launch("ann", link, course="b")
    copied = school.platform.courses.get(context_id="b").course.assignments.get()
    sit(school.user("ann"), copied, 2, 3, 1)
    assert (sent(school), school.lms.grades("b")) == ({}, {("Levers", "ann"): 100})


def test_grades_that_wait_when_the_server_is_killed_are_sent_by_the_next(db_alone, lms):
    """The kill comes while the platform is holding a request."""
    school = School(lms)
    school.set_up_class()
    school.pick(f"exercise:{STRAIGHT_ROUTE}")
    read_due_rosters()
    homework = school.platform.courses.get().course.assignments.get()
    for name in ("ann", "bo"):
        sit(school.user(name), homework, 2, 3, 1)
    lms.outages["scores"] = (503, {"delay_s": 8})
    with Server(settings.DATA_DIR, env=shared_database()):
        eventually(lambda: any("scores" in path for path in lms.requests), seconds=60)
    lms.outages.clear()
    assert (lms.grades("a"), Delivery.objects.exclude(due_at=None).count()) == ({}, 2)

    # As if the two minutes for which a grade is held had passed.
    Delivery.objects.update(due_at=F("due_at") - LEASE)
    with Server(settings.DATA_DIR, env=shared_database()):
        eventually(lambda: list(lms.grades("a").values()) == [100, 100], seconds=60)
