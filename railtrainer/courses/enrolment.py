"""What importing a roster would do to a class, and doing it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import count
from typing import Literal

from django.contrib.auth.hashers import make_password
from django.db import transaction
from msgspec import structs

from railtrainer.accounts.models import Role, User, canonical_login
from railtrainer.courses import names
from railtrainer.courses.access import courses_of, roll
from railtrainer.courses.audit import new_entry
from railtrainer.courses.matching import Candidate, Matcher, contradicts, has_a_name, own_login
from railtrainer.courses.models import Course, Membership, Status
from railtrainer.imports.reading.logins import WORD
from railtrainer.imports.roster.reader import Student

Outcome = Literal["new", "known", "present", "invited", "skipped", "doubtful"]
DETAILS = ("email", "student_id", "canvas_id", "section")
# For a row's number: the id of the account that it belongs to, or None for a new account.
Answers = Mapping[int, int | None]


@dataclass(frozen=True)
class Planned:
    student: Student
    outcome: Outcome
    login: str
    note: str
    user: User | None = None
    place: Membership | None = None
    # Who a doubtful row may be.
    candidates: Sequence[Candidate] = ()


class _Planner:
    def __init__(self, course: Course, by: User, students: Sequence[Student]) -> None:
        self._matcher = Matcher(roll(course))
        self._taken = set(User.objects.values_list("username", flat=True))
        self._wanted = {own_login(student) for student in students}
        enrolled = roll(course).values("user")
        accounts = User.objects.filter(username__in=self._wanted & self._taken)
        self._accounts = {user.username: user for user in accounts.exclude(pk__in=enrolled)}
        taught = Membership.objects.filter(
            course__in=courses_of(by, Role.INSTRUCTOR), status=Status.ACTIVE, role=Role.STUDENT
        )
        self._elsewhere = Matcher(taught.exclude(course=course).select_related("user"))
        self._taught = set(taught.values_list("user_id", flat=True))
        self._members = set(course.members.values_list("user", flat=True))
        self._certain = {each: self._matcher.certain(each) for each in students}
        self._settled = {place.user_id for place in self._certain.values() if place}
        self._claimed: set[str] = set()

    def plan(self, student: Student, answers: Answers) -> Planned:
        planned = self._first_plan(student, answers)
        if planned.outcome in ("skipped", "doubtful"):
            return planned
        if planned.login in self._claimed:
            return replace(planned, outcome="skipped", note="An earlier row is the same student.")
        self._claimed.add(planned.login)
        self._taken.add(planned.login)
        return planned

    def _first_plan(self, student: Student, answers: Answers) -> Planned:
        if place := self._certain[student]:
            return _for_place(student, place, is_confirmed=False)
        candidates = self._matcher.doubtful(student, self._settled)
        own = own_login(student)
        account = self._accounts.get(own)
        if account and (
            account.is_instructor or account.stands_in_for_id or account.pk in self._members
        ):
            return Planned(student, "skipped", own, "That login is not a student's.", account)
        # Only a login or an address is trusted across classes. Names and numbers may repeat.
        known = self._elsewhere.certain(structs.replace(student, student_id="")) if own else None
        if known and not candidates and known.user_id not in self._members:
            return _known(student, known.user)
        if account and account.pk in self._taught:
            candidates.append(Candidate(account, None, "That login is in another class of yours."))
        answer = answers.get(student.row, 0)
        if chosen := next((each for each in candidates if each.user.pk == answer), None):
            if chosen.place:
                return _for_place(student, chosen.place, is_confirmed=True)
            return _known(student, chosen.user)
        if candidates and answer is not None:
            note = "It may be someone whom you already teach. Say who it is."
            return Planned(student, "doubtful", own, note, candidates=candidates)
        if account and account.is_active and answer is not None:
            note = "That login has an account already. Its owner must accept."
            return Planned(student, "invited", own, note, account)
        return self._new(student, own)

    def _new(self, student: Student, own: str) -> Planned:
        if own and (own not in self._taken or own in self._claimed):
            return Planned(student, "new", own, "New account")
        login = next(
            n for n in _made_up(student, own) if n not in self._taken and n not in self._wanted
        )
        note = f"New account. Someone else has the login “{own}”." if own else "New account"
        return Planned(student, "new", login, note)


def plan_import(
    *, course: Course, by: User, students: Sequence[Student], answers: Answers | None = None
) -> list[Planned]:
    """An account outside the importer's classes is only invited, and is never changed."""
    planner = _Planner(course, by, students)
    return [planner.plan(student, answers or {}) for student in students]


def import_roster(
    *, course: Course, by: User, students: Sequence[Student], answers: Answers | None = None
) -> list[Planned]:
    """A doubtful row is imported only if `answers` says who it is.

    New accounts get no password, so nothing is hashed: each student sets theirs from a slip.
    """
    with transaction.atomic():
        Course.objects.select_for_update().get(pk=course.pk)
        plan = plan_import(course=course, by=by, students=students, answers=answers)
        accounts = User.objects.bulk_create(
            User(username=each.login, name=each.student.name, password=make_password(None))
            for each in plan
            if each.outcome == "new"
        )
        new_users = {user.username: user for user in accounts}
        added, changed, renamed = [], [], []
        for each in (each for each in plan if each.outcome not in ("skipped", "doubtful")):
            place = each.place or Membership(
                course=course,
                user=each.user or new_users[each.login],
                role=Role.STUDENT,
                name=each.student.name,
                status=Status.INVITED if each.outcome == "invited" else Status.ACTIVE,
                is_home=each.outcome == "new",
            )
            details = _take_details(place, each.student)
            if not each.place:
                added.append(place)
            elif details:
                changed.append(place)
            if "name" in details and place.is_home:
                place.user.name = place.name
                renamed.append(place.user)
        Membership.objects.bulk_create(added)
        fields = [*DETAILS, "roster_login", "name", "surname"]
        Membership.objects.bulk_update(changed, fields, batch_size=200)
        User.objects.bulk_update(renamed, ["name"], batch_size=200)
        new_entry("roster_imported", course=course, by=by, added=len(added)).save()
    return plan


def _for_place(student: Student, place: Membership, *, is_confirmed: bool) -> Planned:
    outcome: Outcome = "present"
    note = "Already on the roster"
    if place.status == Status.REMOVED:
        outcome, note = "skipped", "You removed this student. Put them back under People."
    elif contradicts(student, place) and not is_confirmed:
        outcome, note = "skipped", f"It partly matches {place.name}, but its login or ID differs."
    elif has_a_name(student) and student.name != place.name:
        note += f". The name changes from “{place.name}”."
    return Planned(student, outcome, place.user.username, note, place.user, place)


def _known(student: Student, user: User) -> Planned:
    return Planned(student, "known", user.username, "In another class of yours", user)


def _take_details(place: Membership, student: Student) -> list[str]:
    """Gives the names of those that changed. An empty cell removes nothing."""
    given = {name: getattr(student, name) for name in (*DETAILS, "surname")}
    given |= {"roster_login": student.login, "name": student.name if has_a_name(student) else ""}
    if place.student_id.lstrip("0") == student.student_id:
        given["student_id"] = place.student_id
    changed = [name for name, value in given.items() if value not in ("", getattr(place, name))]
    if "name" in changed and names.plain(place.surname) not in names.plain(student.name):
        place.surname = ""
    for name in changed:
        setattr(place, name, given[name])
    return changed


def _made_up(student: Student, own: str) -> Iterator[str]:
    stem = own[:100] or ".".join(WORD.findall(canonical_login(student.student_id or student.name)))
    stem = stem[:100] or "student"
    yield stem
    yield from (f"{stem}.{number}" for number in count(2))
