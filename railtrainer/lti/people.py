"""A platform's people as accounts, and as members of a class."""

import secrets
from collections.abc import Iterable

from django.contrib.auth.hashers import make_password
from django.db import transaction

from railtrainer.accounts.models import Role, User, canonical_login
from railtrainer.courses import names
from railtrainer.courses.access import students_of
from railtrainer.courses.audit import new_entry
from railtrainer.courses.models import Course, Membership, Status
from railtrainer.imports.reading.logins import WORD
from railtrainer.lti.claims import Member, tidy
from railtrainer.lti.models import Identity, Participant, PlatformCourse
from railtrainer.runs.models import RunMode
from railtrainer.teaching.people import end_what_came_with, set_status


def identity_of(issuer: str, member: Member) -> Identity | None:
    found = Identity.objects.filter(issuer=issuer, subject=str(member.user_id))
    return found.select_related("owner").first()


@transaction.atomic
def add_identity(*, issuer: str, member: Member, user: User | None = None) -> Identity:
    """With no `user`, it makes an account that has no password."""
    stem = ".".join(WORD.findall(canonical_login(member.full_name)))[:100] or "user"
    login = f"{stem}.{secrets.token_hex(3)}"
    owner = user or User.objects.create(
        username=login, name=member.full_name or login, password=make_password(None)
    )
    identity, is_new = Identity.objects.get_or_create(
        issuer=issuer, subject=str(member.user_id), defaults={"owner": owner}
    )
    if not is_new and not user:
        owner.delete()
    return identity


def students_not_linked(course: Course, issuer: str) -> list[Membership]:
    return list(students_of(course).exclude(user__identities__issuer=issuer))


def may_be_one_of(member: Member, places: Iterable[Membership]) -> bool:
    """It proves nothing. It only decides whether the person is asked about an account."""
    email, student_id = tidy(member.email, 254).casefold(), tidy(member.lis_person_sourcedid, 100)
    return any(
        (email and email in (place.email.casefold(), place.user.username))
        or (student_id and student_id == place.student_id)
        or (member.full_name and names.are_alike(member.full_name, place.name))
        for place in places
    )


def let_teach(user: User) -> None:
    user.role = Role.INSTRUCTOR
    User.objects.filter(pk=user.pk).update(role=Role.INSTRUCTOR)


@transaction.atomic
def admit(*, linked: PlatformCourse, identity: Identity, member: Member, role: Role) -> Membership:
    """The platform decides the role. Someone whom an instructor removed here stays removed."""
    user, course = identity.owner, linked.course
    participant, is_new = linked.participants.get_or_create(identity=identity)
    place, _ = course.members.get_or_create(user=user, defaults={"role": role, "name": user.name})
    if is_new or participant.has_left:
        linked.links.update(compared_at=None)
    if participant.has_left:
        Participant.objects.filter(pk=participant.pk).update(has_left=False)
    if place.status == Status.INVITED or (participant.has_left and place.status == Status.REMOVED):
        set_status(place=place, status=Status.ACTIVE, by=user, kind="joined_on_platform")
    if place.status == Status.ACTIVE and place.role != role and not _is_needed(place):
        # Leaving the old role ends the invitations and slips that came with it.
        end_what_came_with(place)
        place.role, place.status = role, Status.ACTIVE
        new_entry(
            "role_from_platform", course=course, by=user, student_id=user.pk, role=role
        ).save()
    if place.role == Role.INSTRUCTOR and not user.is_instructor:
        let_teach(user)
    details = {
        "name": member.full_name,
        "surname": tidy(member.family_name, 200),
        "email": tidy(member.email, 254),
        "student_id": tidy(member.lis_person_sourcedid, 100),
    }
    for name, value in details.items():
        setattr(place, name, value or getattr(place, name))
    place.save(update_fields=[*details, "role", "status"])
    return place


@transaction.atomic
def let_go(participant: Participant) -> bool:
    """They have left the platform's course. Their results stay. False if that has to wait."""
    user, course = participant.identity.owner, participant.platform_course.course
    place = course.members.filter(user=user, status=Status.ACTIVE).first()
    if place is None or _is_needed(place):
        return False
    participant.has_left = True
    participant.save(update_fields=["has_left"])
    present = Participant.objects.filter(platform_course__course=course, has_left=False)
    if not present.filter(identity__owner=user).exists():
        set_status(place=place, status=Status.REMOVED, by=user, kind="left_on_platform")
    return True


def _is_needed(place: Membership) -> bool:
    """A class keeps its last instructor, and nobody is taken out of an exam."""
    if place.role == Role.INSTRUCTOR:
        return place.course.members.filter(role=Role.INSTRUCTOR, status=Status.ACTIVE).count() == 1
    in_class = place.user.runs.filter(assignment__course=place.course)
    return in_class.filter(mode=RunMode.EXAM, finished_at=None).exists()
