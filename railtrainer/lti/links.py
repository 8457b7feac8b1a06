"""Which class and which assignment a launch is for, in a copied course too."""

from django.db import transaction
from django.utils import timezone

from railtrainer.accounts.models import Role, User
from railtrainer.assignments.models import Assignment
from railtrainer.courses.access import courses_of
from railtrainer.courses.audit import new_entry
from railtrainer.courses.models import Course, Status
from railtrainer.lti.claims import Claims
from railtrainer.lti.models import Link, Platform, PlatformCourse
from railtrainer.teaching.next_term import copy_assignment


def linked_course(platform: Platform, claims: Claims) -> PlatformCourse | None:
    return platform.courses.filter(**_named_in(claims)).select_related("course").first()


@transaction.atomic
def link_course(*, platform: Platform, claims: Claims, course: Course, by: User) -> PlatformCourse:
    """Raises IntegrityError if someone has just linked that course."""
    title = claims.course_title
    linked = platform.courses.create(**_named_in(claims), title=title, course=course)
    new_entry("platform_linked", course=course, by=by, title=title, platform=platform.name).save()
    if original := original_class(platform, claims, by):
        # Grades can then be sent before anyone has opened each copied link.
        copied = Link.objects.filter(platform_course__course=original, makes_column=False)
        for key, old in {each.key: each.assignment for each in copied}.items():
            if same := old if original == course else _copy_in(linked, old):
                linked.links.create(key=key, assignment=same)
    return linked


def original_class(platform: Platform, claims: Claims, user: User) -> Course | None:
    """The user's own class that this link was made for, before its course was copied."""
    links = Link.objects.filter(key=claims.target, platform_course__platform=platform)
    taught = courses_of(user, Role.INSTRUCTOR)
    return taught.filter(platform_courses__links__in=links).order_by("-pk").first()


def note_services(linked: PlatformCourse, claims: Claims) -> None:
    given: dict[str, object] = {"title": claims.course_title}
    if claims.roster:
        given["roster_url"] = claims.roster.context_memberships_url or ""
    if claims.grades:
        given |= {"columns_url": claims.grades.lineitems or "", "grade_scopes": claims.grades.scope}
    if changed := {name: value for name, value in given.items() if value != getattr(linked, name)}:
        PlatformCourse.objects.filter(pk=linked.pk).update(**changed)


@transaction.atomic
def link_opened(linked: PlatformCourse, claims: Claims) -> Link | None:
    """None if its assignment has been withdrawn, or is in a class that nobody here teaches."""
    assert claims.link
    PlatformCourse.objects.select_for_update().get(pk=linked.pk)
    own, link_id = linked.links.filter(key=claims.target), str(claims.link.id)
    link = own.filter(resource_link_id__in=[link_id, ""]).order_by("-resource_link_id").first()
    if link is None:
        # A link that was duplicated within its course has a column of its own.
        twin = own.first()
        if not (assignment := twin.assignment if twin else _brought_over(linked, claims.target)):
            return None
        link = Link(platform_course=linked, key=claims.target, assignment=assignment)
    column_url = (claims.grades and claims.grades.lineitem) or link.column_url
    is_another_column = column_url != link.column_url
    if is_another_column or link_id != link.resource_link_id:
        link.resource_link_id, link.column_url, link.compared_at = link_id, column_url, None
        link.save()
    if is_another_column:
        link.deliveries.update(due_at=timezone.now(), failures=0)
    return link


def _brought_over(linked: PlatformCourse, key: str) -> Assignment | None:
    """A student can read a link's key, so the key alone gives nobody a copy of an exam."""
    staff = linked.course.members.filter(role=Role.INSTRUCTOR, status=Status.ACTIVE).values("user")
    original = Link.objects.filter(
        key=key,
        platform_course__platform=linked.platform,
        assignment__course__members__user__in=staff,
        assignment__course__members__role=Role.INSTRUCTOR,
        assignment__course__members__status=Status.ACTIVE,
    ).last()
    if original is None:
        return None
    old = original.assignment
    if old.course_id == linked.course_id:
        return old
    # Its old dates would be wrong, and an exam must not open by itself.
    as_draft = old.has_times or old.is_exam
    return _copy_in(linked, old) or copy_assignment(old, into=linked.course, as_draft=as_draft)


def _copy_in(linked: PlatformCourse, old: Assignment) -> Assignment | None:
    alike = linked.course.assignments.filter(title=old.title, mode=old.mode)
    exercises = [task.exercise_id for task in old.tasks.all()]
    unlinked = alike.exclude(pk__in=linked.links.values("assignment"))
    return next((a for a in unlinked if [t.exercise_id for t in a.tasks.all()] == exercises), None)


def _named_in(claims: Claims) -> dict[str, str]:
    context_id = str(claims.context.id) if claims.context else ""
    return {"deployment_id": claims.deployment_id, "context_id": context_id}
