"""Reading who is in a platform's course, and making its class agree."""

from contextlib import suppress
from datetime import timedelta

import msgspec
from django.db.models import Q
from django.utils import timezone
from pylti1p3.names_roles import NamesRolesProvisioningService

from railtrainer.accounts.models import Role
from railtrainer.imports.roster.reader import MOST_STUDENTS
from railtrainer.jobs.background import repeat
from railtrainer.lti import people
from railtrainer.lti.claims import Member, role_in_class
from railtrainer.lti.connection import Connector, PlatformError, noting
from railtrainer.lti.models import Finding, PlatformCourse
from railtrainer.storage.batches import in_batches
from simulators.kernel.words import counted

LOOK_EVERY_S = 10
READ_EVERY = timedelta(hours=6)
PEOPLE_AT_A_TIME = 10


def keep_reading_rosters() -> None:
    repeat(read_due_rosters, every_s=LOOK_EVERY_S, name="read rosters from platforms")


def read_due_rosters() -> None:
    is_due = Q(roster_asked_at=None) | Q(roster_asked_at__lt=timezone.now() - READ_EVERY)
    live = PlatformCourse.objects.filter(platform__is_active=True, course__is_archived=False)
    due = live.filter(is_due).exclude(roster_url="")
    for linked in list(due):
        # Of several servers, the one that changes this row reads the roster.
        if due.filter(pk=linked.pk).update(roster_asked_at=timezone.now()):
            with suppress(PlatformError):
                read_roster(linked)


def read_roster(linked: PlatformCourse) -> str:
    """Says what changed. Raises PlatformError, having changed nobody, unless every page came."""
    stored = PlatformCourse.objects.filter(pk=linked.pk)
    # Someone who joins by a launch while the pages are read has not left.
    earlier = list(linked.participants.filter(has_left=False).select_related("identity__owner"))
    try:
        members = _members(linked)
    except PlatformError as error:
        stored.update(roster_asked_at=timezone.now(), roster_note=f"It could not be read. {error}")
        raise
    present = [
        (member, role)
        for member in members
        if (role := role_in_class(member.roles)) and member.status in (None, "Active")
    ]
    waiting = _admit_all(linked, present)
    subjects = {str(member.user_id) for member, _ in present}
    left = sum(people.let_go(each) for each in earlier if each.identity.subject not in subjects)
    said = f"It has {counted(sum(role == Role.STUDENT for _, role in present), 'student')}."
    said += f" {left} left, and their results are kept." if left else ""
    if waiting:
        said += (
            f" {waiting} may already have an account in this class. They will be asked about it "
            "when they first open a link."
        )
    stored.update(roster_asked_at=timezone.now(), roster_note=said)
    return said


def _members(linked: PlatformCourse) -> list[Member]:
    members: list[Member] = []
    with noting(linked.platform, Finding.About.ROSTER):
        connector = Connector(linked.platform, linked.roster_url)
        service = NamesRolesProvisioningService(connector, {})
        url: str | None = linked.roster_url
        while url:
            page, url = service.get_members_page(url)
            members += msgspec.convert(page, list[Member])
            if len(members) > MOST_STUDENTS:
                raise PlatformError(f"The roster is over the limit of {MOST_STUDENTS:,} people.")
        if not members:
            raise PlatformError("The platform listed nobody, not even an instructor.")
    return members


def _admit_all(linked: PlatformCourse, present: list[tuple[Member, Role]]) -> int:
    """Gives the number of students who are left for their first launch. So are new staff."""
    issuer, waiting = linked.platform.issuer, 0
    not_linked = people.students_not_linked(linked.course, issuer)
    for some in in_batches(present, PEOPLE_AT_A_TIME):
        for member, role in some:
            identity = people.identity_of(issuer, member)
            if identity is None and role == Role.STUDENT:
                if people.may_be_one_of(member, not_linked):
                    waiting += 1
                else:
                    identity = people.add_identity(issuer=issuer, member=member)
            if identity:
                people.admit(linked=linked, identity=identity, member=member, role=role)
    return waiting
