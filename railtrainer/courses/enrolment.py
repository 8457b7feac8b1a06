"""What importing a roster would do to a class, and doing it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count
from typing import Literal

from django.contrib.auth.hashers import make_password
from django.db import transaction

from railtrainer.accounts.models import Role, User, canonical_login
from railtrainer.courses.access import courses_of, roll
from railtrainer.courses.audit import new_entry
from railtrainer.courses.models import Course, Membership, Status
from railtrainer.imports.reading.logins import LOGIN, WORD
from railtrainer.imports.roster.reader import Student

Outcome = Literal["new", "known", "present", "invited", "skipped"]
DETAILS = ("email", "student_id", "canvas_id", "section")


@dataclass(frozen=True)
class Planned:
    student: Student
    outcome: Outcome
    login: str
    note: str
    user: User | None = None
    place: Membership | None = None


def plan_import(*, course: Course, by: User, students: Sequence[Student]) -> list[Planned]:
    """An account outside the importer's classes is only invited, and is never changed."""
    places = list(roll(course))
    by_identity = {key: place for place in places for key in _identities(place)}
    taken = set(User.objects.values_list("username", flat=True))
    wanted = {_own_login(student) for student in students} & taken
    accounts = {user.username: user for user in User.objects.filter(username__in=wanted)}
    taught = Membership.objects.filter(
        course__in=courses_of(by, Role.INSTRUCTOR), status=Status.ACTIVE, role=Role.STUDENT
    )
    known_to_importer = set(taught.values_list("user_id", flat=True))
    reserved = {_own_login(student) for student in students}

    plan: list[Planned] = []
    claimed: set[str] = set()
    for student in students:
        own = _own_login(student)
        keys = student.identities() + ([("login", own)] if own else [])
        place = next((by_identity[key] for key in keys if key in by_identity), None)
        login = place.user.username if place else own
        login = login or next(n for n in _made_up(student) if n not in taken and n not in reserved)
        user = place.user if place else accounts.get(login)
        outcome: Outcome
        if login in claimed:
            outcome, note = "skipped", "An earlier row is the same student."
        elif place and place.status == Status.REMOVED:
            outcome, note = "skipped", "You removed this student. Put them back under People."
        elif place and _contradicts(student, place):
            outcome, note = (
                "skipped",
                f"It partly matches {place.name}, but its login or ID differs.",
            )
        elif place:
            outcome, note = "present", "Already on the roster"
        elif user is None:
            outcome, note = "new", "New account"
        elif user.is_instructor or user.stands_in_for_id:
            outcome, note = "skipped", "That login is not a student's."
        elif user.pk in known_to_importer:
            outcome, note = "known", "In another class of yours"
        else:
            outcome, note = "invited", "That login has an account already. Its owner must accept."
        if outcome != "skipped":
            claimed.add(login)
            taken.add(login)
        plan.append(Planned(student, outcome, login, note, user, place))
    return plan


@transaction.atomic
def import_roster(*, course: Course, by: User, students: Sequence[Student]) -> list[Planned]:
    """New accounts get no password, so nothing is hashed: each student sets theirs from a slip."""
    Course.objects.select_for_update().get(pk=course.pk)
    plan = plan_import(course=course, by=by, students=students)
    accounts = User.objects.bulk_create(
        User(username=each.login, name=each.student.name, password=make_password(None))
        for each in plan
        if each.outcome == "new"
    )
    new_users = {user.username: user for user in accounts}
    added, changed = [], []
    for each in (each for each in plan if each.outcome != "skipped"):
        place = each.place or Membership(
            course=course,
            user=each.user or new_users[each.login],
            role=Role.STUDENT,
            name=each.student.name,
            status=Status.INVITED if each.outcome == "invited" else Status.ACTIVE,
            is_home=each.outcome == "new",
        )
        given = {name: getattr(each.student, name) for name in DETAILS}
        given["roster_login"] = each.student.login
        given["student_id"] = place.student_id or each.student.student_id
        changed_details = {
            name: value for name, value in given.items() if value not in ("", getattr(place, name))
        }
        for name, value in changed_details.items():
            setattr(place, name, value)
        if not each.place:
            added.append(place)
        elif changed_details:
            changed.append(place)
    Membership.objects.bulk_create(added)
    Membership.objects.bulk_update(changed, [*DETAILS, "roster_login"], batch_size=200)
    new_entry("roster_imported", course=course, by=by, added=len(added)).save()
    return plan


def _own_login(student: Student) -> str:
    """The login that the roster itself implies, if it does."""
    login = canonical_login(student.login or student.email)
    return login if LOGIN.fullmatch(login) and len(login) <= 150 else ""


def _made_up(student: Student) -> Iterator[str]:
    words = WORD.findall(canonical_login(student.student_id or student.name))
    stem = ".".join(words)[:100] or "student"
    yield stem
    yield from (f"{stem}.{number}" for number in count(2))


def _identities(place: Membership) -> list[tuple[str, str]]:
    known = [
        ("login", place.user.username),
        ("login", place.roster_login),
        ("email", place.email),
        ("student ID", place.student_id),
        ("name", place.name),
    ]
    return [(kind, value.casefold()) for kind, value in known if value]


def _contradicts(student: Student, place: Membership) -> bool:
    pairs = ((student.login, place.roster_login), (student.student_id, place.student_id))
    # A spreadsheet may have dropped an ID's leading zeros since the last import.
    return any(
        new and old and new.casefold().lstrip("0") != old.casefold().lstrip("0")
        for new, old in pairs
    )
