"""Sending the grades that are queued, and trying again later if a platform does not take them."""

from datetime import timedelta

from django.db.models import Q, QuerySet
from django.utils import timezone
from pylti1p3.assignments_grades import AssignmentsGradesService
from pylti1p3.grade import Grade
from pylti1p3.lineitem import LineItem

from railtrainer.jobs.background import repeat
from railtrainer.lti.access import LAUNCH_LASTS
from railtrainer.lti.claims import GRADE_SERVICE
from railtrainer.lti.connection import Connector, PlatformError, noting
from railtrainer.lti.deliveries import compare, links_to_compare, live_links
from railtrainer.lti.models import LONGEST_URL, Delivery, Finding, Launch, Link, Platform

LOOK_EVERY_S = 5
FIRST_WAIT_S = 10
LONGEST_WAIT_S = 3600
# So that one platform which is down does not hold up the others for long.
LONGEST_REST_S = 300
# If a server dies while it sends a grade, the grade is sent again after this.
LEASE = timedelta(minutes=2)
GRADES_AT_A_TIME = 100
# Moodle compares timestamps by whole seconds.
BETWEEN_STAMPS = timedelta(seconds=1)
NO_COLUMN = "The platform has no grade column for this link. Open the link there once."


def keep_sending_grades() -> None:
    repeat(send_grades, every_s=LOOK_EVERY_S, name="send grades to platforms")


def send_grades() -> None:
    if not Platform.objects.exists():
        return
    if (old := Launch.objects.filter(made_at__lt=timezone.now() - LAUNCH_LASTS)).exists():
        old.delete()
    for link in links_to_compare():
        compare(link)
    for link in live_links().filter(pk__in=_due().values("link")):
        _send_for(link)


def send_again(links: QuerySet[Link]) -> None:
    """Every grade of these links is sent at once, whether or not it was sent before."""
    Delivery.objects.filter(link__in=links).update(due_at=timezone.now(), failures=0)
    Platform.objects.filter(courses__links__in=links).update(rests_until=None)
    links.update(compared_at=None)


def _due() -> QuerySet[Delivery]:
    now, rest = timezone.now(), "link__platform_course__platform__rests_until"
    return Delivery.objects.filter(
        Q(**{rest: None}) | Q(**{f"{rest}__lte": now}),
        due_at__lte=now,
        participant__has_left=False,
        link__assignment__hides_results=False,
    )


def _send_for(link: Link) -> None:
    linked, due = link.platform_course, _due().filter(link=link)
    if not due.exists():
        return
    # The grades may have changed while they waited.
    compare(link)
    usable = [s for s in linked.grade_scopes if s.startswith(GRADE_SERVICE) and "result" not in s]
    connector = Connector(linked.platform, linked.columns_url, link.column_url)
    service = AssignmentsGradesService(
        connector, {"scope": usable, "lineitems": linked.columns_url}
    )
    try:
        column = LineItem().set_id(link.column_url or _find_column(link, service))
    except PlatformError as error:
        for delivery in due:
            _put_off(delivery, linked.platform, error)
        return
    for delivery in due.select_related("participant__identity").order_by("due_at")[
        :GRADES_AT_A_TIME
    ]:
        if _claim(delivery):
            _send(delivery, linked.platform, service, column)


def _find_column(link: Link, service: AssignmentsGradesService) -> str:
    with noting(link.platform_course.platform, Finding.About.GRADES):
        if not (link.platform_course.columns_url and service.can_read_lineitem()):
            raise PlatformError("The platform does not let Railtrainer see this course's grades.")
        if link.makes_column:
            wanted = LineItem().set_label(link.assignment.title).set_resource_id(link.key)
            column: LineItem | None = service.find_or_create_lineitem(
                wanted.set_score_maximum(100), "resource_id"
            )
        elif link.resource_link_id:
            column = service.find_lineitem_by_resource_link_id(link.resource_link_id)
        else:
            column = service.find_lineitem_by_resource_id(link.key)
        url = column.get_id() if column else None
        if not url or len(url) > LONGEST_URL:
            raise PlatformError(NO_COLUMN)
    Link.objects.filter(pk=link.pk, column_url="").update(column_url=url)
    return url


def _claim(delivery: Delivery) -> bool:
    """Its new timestamp is stored before it is sent, so the next one is later even after a kill."""
    now, same = timezone.now(), _unless_changed(delivery)
    stamped_at = max(now, delivery.stamped_at + BETWEEN_STAMPS) if delivery.stamped_at else now
    delivery.due_at, delivery.stamped_at = now + LEASE, stamped_at
    is_due = _due().filter(pk=delivery.pk).exists()
    return is_due and bool(same.update(due_at=delivery.due_at, stamped_at=stamped_at))


def _send(
    delivery: Delivery, platform: Platform, service: AssignmentsGradesService, column: LineItem
) -> None:
    assert delivery.stamped_at
    grade = Grade().set_user_id(delivery.participant.identity.subject)
    grade.set_timestamp(delivery.stamped_at.isoformat(timespec="milliseconds"))
    if delivery.score is None:
        grade.set_activity_progress("Initialized").set_grading_progress("NotReady")
    else:
        grade.set_activity_progress("Completed").set_grading_progress("FullyGraded")
        grade.set_score_given(delivery.score).set_score_maximum(100).set_comment(delivery.comment)
    try:
        with noting(platform, Finding.About.GRADES):
            service.put_grade(grade, column)
    except PlatformError as error:
        _put_off(delivery, platform, error)
    else:
        _unless_changed(delivery).update(due_at=None, failures=0, problem="")


def _put_off(delivery: Delivery, platform: Platform, error: PlatformError) -> None:
    now, own_wait_s = timezone.now(), FIRST_WAIT_S * 2 ** min(delivery.failures, 20)
    due_at = now + timedelta(seconds=min(max(own_wait_s, error.wait_s), LONGEST_WAIT_S))
    _unless_changed(delivery).update(
        due_at=due_at, failures=delivery.failures + 1, problem=str(error)
    )
    if error.is_passing:
        rest_s = min(max(min(own_wait_s / 2, LONGEST_REST_S), error.wait_s), LONGEST_WAIT_S)
        Platform.objects.filter(pk=platform.pk).update(rests_until=now + timedelta(seconds=rest_s))


def _unless_changed(delivery: Delivery) -> QuerySet[Delivery]:
    """A newer grade that was queued meanwhile is still due."""
    return Delivery.objects.filter(pk=delivery.pk, due_at=delivery.due_at)
