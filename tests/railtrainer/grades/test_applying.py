"""A regrade that is cut short, at any stage."""

import pytest
from django.utils import timezone

from railtrainer.grades import applying, regrading
from railtrainer.grades.models import ProposedMarks, Regrade
from railtrainer.jobs.models import Job
from railtrainer.runs.models import Run
from railtrainer.web.errors import NotNowError
from tests.sockets import session_of
from tests.world import sit


@pytest.fixture
def regrade(cast):
    """Two students' runs, whose stored scores are not what marking them again gives."""
    assignment = cast.assign()
    for student in (cast.student, cast.classmate):
        sit(student, assignment, 1, 2, 3, 1)
    Run.objects.update(score=1)
    rubrics = {str(task.pk): task.exercise_id for task in assignment.tasks.all()}
    return regrading.propose(assignment=assignment, by=cast.owner, rubrics=rubrics)


def page_of(cast, regrade):
    return session_of(cast.owner).get(f"/assignments/{regrade.assignment_id}/regrade/").text


def test_marking_that_was_cut_short_says_so(cast, regrade):
    assert "Marking again: 0 of 2" in page_of(cast, regrade)
    Job.objects.update(lease_ends_at=timezone.now())
    assert "cancelled or interrupted, and no grade has changed" in page_of(cast, regrade)


def test_discarding_cancels_the_marking(regrade):
    regrading.discard(regrade=regrade)
    assert Job.objects.get().is_cancelled
    assert not Regrade.objects.exists()


def test_applying_that_was_cut_short_is_finished_and_logged_once(cast, regrade, monkeypatch):
    regrading.mark_again(regrade, list(Run.objects.values_list("pk", flat=True)))

    def only_the_first(students, size):
        yield students[:1]
        raise SystemExit

    with monkeypatch.context() as patch:
        patch.setattr(applying, "in_batches", only_the_first)
        with pytest.raises(SystemExit):
            applying.apply(regrade=regrade, by=cast.owner, reason="Mended")
    assert Run.objects.filter(score=1).count() == 1
    assert "being saved, with 1 run to go" in page_of(cast, regrade)
    with pytest.raises(NotNowError, match="being applied"):
        regrading.discard(regrade=regrade)

    applying.finish_applying()
    applying.apply(regrade=regrade, by=cast.owner, reason="A second click")
    assert not Run.objects.filter(score=1).exists()
    assert not ProposedMarks.objects.exists()
    entries = cast.course.audit.filter(kind__contains="grade").order_by("pk")
    assert list(entries.values_list("kind", "student", "reason")) == [
        ("regraded", None, "Mended"),
        ("grade_changed", cast.student.pk, "Mended"),
        ("grade_changed", cast.classmate.pk, "Mended"),
    ]
