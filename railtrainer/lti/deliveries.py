"""Which grade a platform should have for each student.

Nothing tells this module that a grade has changed. It compares the gradebook with what was sent,
so no way of changing a grade can be forgotten, and no run waits for a platform.
"""

from datetime import timedelta

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from railtrainer.courses.access import students_of
from railtrainer.courses.models import AuditEntry
from railtrainer.grades.progress import AssignmentProgress, ClassProgress
from railtrainer.lti.models import Delivery, Link
from railtrainer.runs.models import Run
from railtrainer.storage.batches import in_batches

# A link is compared after each recent change, and otherwise this often, as its work may close.
COMPARED_EVERY = timedelta(minutes=10)
RECENT = timedelta(seconds=30)
ROWS_AT_A_TIME = 50
NO_GRADE = (None, "")


def live_links() -> QuerySet[Link]:
    links = Link.objects.filter(platform_course__platform__is_active=True)
    return links.select_related("assignment__course", "platform_course__platform")


def links_to_compare() -> QuerySet[Link]:
    now = timezone.now()
    ended = Run.objects.filter(finished_at__gt=now - RECENT).values("assignment")
    changed = AuditEntry.objects.filter(made_at__gt=now - RECENT).values("course")
    is_old = Q(compared_at__lt=now - COMPARED_EVERY, assignment__course__is_archived=False)
    return live_links().filter(
        Q(compared_at=None) | is_old | Q(assignment__in=ended) | Q(assignment__course__in=changed)
    )


def compare(link: Link) -> None:
    """Queue each grade that differs from the one that was last queued."""
    assignment, now = link.assignment, timezone.now()
    assignment.refresh_from_db()
    present = link.platform_course.participants.filter(
        has_left=False, identity__owner__in=students_of(assignment.course).values("user")
    )
    users = dict(present.values_list("pk", "identity__owner"))
    stored = {each.participant_id: (each.score, each.comment) for each in link.deliveries.all()}
    all_progress = ClassProgress([assignment])
    wanted = {
        participant_id: grade_to_send(progress)
        for participant_id, user_id in users.items()
        if not (progress := all_progress.of(user_id, assignment)).why_marks_are_hidden
    }
    changed = [pk for pk, grade in wanted.items() if grade != stored.get(pk, NO_GRADE)]
    for some in in_batches([] if assignment.is_draft else changed, ROWS_AT_A_TIME):
        with transaction.atomic():
            for pk in some:
                score, comment = wanted[pk]
                fresh = {"score": score, "comment": comment, "due_at": now, "failures": 0}
                Delivery.objects.update_or_create(link=link, participant_id=pk, defaults=fresh)
    Link.objects.filter(pk=link.pk).update(compared_at=now)


def grade_to_send(progress: AssignmentProgress) -> tuple[float | None, str]:
    """A platform gets only a number, and judges it by a pass mark of its own."""
    grade = progress.grade
    if grade is None:
        return NO_GRADE if progress.score is None else (0, "Missed.")
    score = round(grade.score, 1)
    if not grade.is_sound and _has_a_safety_error(progress):
        return 0, f"Not passed, because of a safety-critical error. The score was {score:g}."
    if not grade.passed and score >= grade.pass_mark:
        return 0, f"Not passed, because an essential part was not done. The score was {score:g}."
    return score, "Passed." if grade.passed else "Not passed."


def _has_a_safety_error(progress: AssignmentProgress) -> bool:
    counted = [progress.shown_run] if progress.shown_run else progress.marked
    unsound = Run.objects.filter(pk__in=[run.pk for run in counted], is_sound=False, is_void=False)
    results = filter(None, unsound.values_list("result", flat=True))
    return any(mark["kind"] == "critical" for result in results for mark in result["marks"])
