"""Which runs count, what missed work is worth, and that every page gives the same verdict."""

from datetime import timedelta

import pytest
from django.utils import timezone

from railtrainer.exercises.catalogue import catalogue
from railtrainer.grades import applying, regrading
from railtrainer.grades.gradebook import Gradebook
from railtrainer.grades.overrides import adjust
from railtrainer.grades.progress import progress_of
from railtrainer.runs.attempts import start_assigned
from railtrainer.runs.models import Ending, Run
from tests.tabs import Tab
from tests.world import STRAIGHT_ROUTE, published, sit, work

ENTRY = catalogue().exercises[STRAIGHT_ROUTE]


def gradebook(cast):
    return Tab(cast.owner, f"/classes/{cast.course.pk}/gradebook/")


@pytest.mark.parametrize("ending", [Ending.DEADLINE, Ending.HANDED_IN])
@pytest.mark.parametrize("counting", ["last", "mean"])
def test_an_untouched_run_is_no_attempt_at_homework(cast, clock, counting, ending):
    homework = cast.assign(counting=counting, closes_at=timezone.now() + timedelta(hours=1))
    sit(cast.student, homework, 2, 3, 1)
    Tab(cast.student, "/library/").press(f"Practise {ENTRY.title}")
    clock.shift(timedelta(hours=2))
    untouched = work(homework.runs.get(finished_at=None), ending=ending)
    progress = progress_of(cast.student, homework)
    assert (progress.grade.score, len(progress.runs)) == (100, 1)
    assert "it is not an attempt" in Tab(cast.student, f"/runs/{untouched.pk}/debrief/").text


def test_an_untouched_exam_is_an_attempt(cast):
    exam = cast.assign(mode="exam")
    sit(cast.student, exam)
    progress = progress_of(cast.student, exam)
    assert (progress.grade.score, progress.attempts_left()) == (0, 0)


def test_missed_work_counts_as_nothing_once_it_has_closed_unless_it_is_excused(cast, clock):
    first, second = cast.assign(), cast.assign(closes_at=timezone.now() + timedelta(hours=1))
    for student in (cast.student, cast.classmate):
        sit(student, first, 2, 3, 1)
    adjust(assignment=second, student=cast.classmate, by=cast.owner, score=60)

    def means():
        return [row.mean for row in Gradebook(cast.course).rows]

    assert means() == [80, 100]
    clock.shift(timedelta(hours=2))
    assert means() == [80, 50]
    assert "student,100.0,0" in gradebook(cast).press("For Blackboard").response.text

    details = Tab(cast.owner, f"/classes/{cast.course.pk}/people/{cast.student.pk}/details/")
    details.press("Excuse all of it", reason="Joined late")
    assert means() == [80, 100]
    assert "100.0,EX" in gradebook(cast).press("For Canvas").response.text
    assert "Joined late" in gradebook(cast).follow("Audit log").text


@pytest.mark.parametrize(
    ("before", "after", "verdict"), [(80, 90, "Not passed"), (90, 80, "Passed")]
)
def test_every_page_follows_a_new_pass_mark(cast, before, after, verdict):
    homework = cast.assign(pass_mark=before)
    run = sit(cast.student, homework, 1, 2, 3, 1)
    Tab(cast.owner, f"/assignments/{homework.pk}/edit/").press("Save", pass_mark=after)
    debrief = Tab(cast.student, f"/runs/{run.pk}/debrief/")
    assert debrief.texts(".verdict h2") == [verdict]
    assert str(before) not in debrief.texts(".verdict")[0]
    pages = [f"/assignments/{homework.pk}/", "/library/", "/"]
    for tab in (gradebook(cast), *(Tab(cast.student, page) for page in pages)):
        assert set(tab.texts(".state.passed, .state.failed")) == {verdict}, tab.path


def test_a_regrade_reaches_the_runs_that_end_after_its_preview(cast):
    homework = cast.assign()
    rubric = ENTRY.document["rubric"]
    milder = [each | {"points": 5} for each in rubric["deductions"]]
    mended = published(cast.owner, ENTRY.document | {"rubric": rubric | {"deductions": milder}})
    early = sit(cast.student, homework, 1, 2, 3, 1)
    between, after = (
        start_assigned(student=each, assignment=homework) for each in (cast.student, cast.classmate)
    )
    rubrics = {str(homework.tasks.get().pk): mended.pk}
    regrade = regrading.propose(assignment=homework, by=cast.owner, rubrics=rubrics)
    regrading.mark_again(regrade, [early.pk])
    assert work(between, 1, 2, 3, 1).score == 85

    tab = Tab(cast.owner, f"/assignments/{homework.pk}/regrade/")
    assert "2 more are still open, or ended after this preview" in tab.text
    tab.press("Apply the regrade", reason="Too harsh")
    assert work(after, 1, 2, 3, 1).score == 85
    applying.finish_applying()
    assert list(Run.objects.values_list("score", flat=True)) == [95, 95, 95]
    logged = cast.course.audit.filter(kind="grade_changed", student=cast.classmate)
    assert logged.get().reason == "Too harsh"
