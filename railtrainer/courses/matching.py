"""Who a row of a roster is: someone in the class for certain, or perhaps."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass

from railtrainer.accounts.models import User, canonical_login
from railtrainer.courses import names
from railtrainer.courses.models import Membership
from railtrainer.imports.reading.logins import LOGIN
from railtrainer.imports.roster.reader import Student

MOST_CANDIDATES = 5


@dataclass(frozen=True)
class Candidate:
    """An account that a row may belong to. With no `place`, it is not yet in this class."""

    user: User
    place: Membership | None
    why: str

    @property
    def name(self) -> str:
        return self.place.name if self.place else self.user.name


class Matcher:
    def __init__(self, places: Iterable[Membership]) -> None:
        self._by_identity: defaultdict[tuple[str, str], list[Membership]] = defaultdict(list)
        self._by_login: dict[str, Membership] = {}
        self._by_word: defaultdict[str, list[Membership]] = defaultdict(list)
        for place in places:
            self._by_login[place.user.username] = place
            for key in _identities(place):
                self._by_identity[key].append(place)
            for word in set(names.words_of(place.name)):
                self._by_word[word].append(place)

    def certain(self, student: Student) -> Membership | None:
        """What an earlier roster gave is proof. A login that someone chose needs the name too."""
        known = self._known(student)
        if same := [each for each in known if names.is_the_same(each.name, student.name)]:
            return same[0]
        if known and (not has_a_name(student) or _could_be_renamed(known[0], student)):
            return known[0]
        holder = self._by_login.get(own_login(student))
        return holder if holder and names.is_the_same(holder.name, student.name) else None

    def doubtful(self, student: Student, settled: Collection[int]) -> list[Candidate]:
        """`settled` has the users whom other rows are for certain."""
        found = [
            (p, "An earlier roster had the same login, ID or address.")
            for p in self._known(student)
        ]
        if holder := self._by_login.get(own_login(student)):
            found.append((holder, "The login is the same, but the name is not."))
        if holder := self._by_login.get(canonical_login(student.email.partition("@")[0])):
            found.append((holder, "Their login is the first part of this e-mail address."))
        near = {p.pk: p for word in names.words_of(student.name) for p in self._by_word[word]}
        for place in near.values():
            is_possible = place.user_id not in settled and not _is_told_apart(student, place)
            if is_possible and names.are_alike(place.name, student.name):
                found.append((place, "The name is the same or nearly the same."))
        first = {p.user_id: Candidate(p.user, p, why) for p, why in reversed(found)}
        ordered = dict.fromkeys(p.user_id for p, _ in found if p.user_id not in settled)
        return [first[user_id] for user_id in ordered][:MOST_CANDIDATES]

    def _known(self, student: Student) -> list[Membership]:
        return [place for key in student.identities() for place in self._by_identity.get(key, ())]


def own_login(student: Student) -> str:
    """The login that the roster itself implies, if it does."""
    login = canonical_login(student.login or student.email)
    return login if LOGIN.fullmatch(login) and len(login) <= 150 else ""


def has_a_name(student: Student) -> bool:
    """A roster with no names has a login or an address in their place."""
    return student.name.casefold() not in {v for k, v in student.identities() if k != "name"}


def contradicts(student: Student, place: Membership) -> bool:
    pairs = ((student.login, place.roster_login), (student.student_id, place.student_id))
    return any(new and old and _key(new) != _key(old) for new, old in pairs)


def _could_be_renamed(place: Membership, student: Student) -> bool:
    had_no_name = place.name in (place.roster_login, place.email, place.student_id)
    return had_no_name or not names.have_nothing_in_common(place.name, student.name)


def _is_told_apart(student: Student, place: Membership) -> bool:
    emails = {student.email.casefold(), place.email.casefold()}
    return contradicts(student, place) or ("" not in emails and len(emails) == 2)


def _identities(place: Membership) -> list[tuple[str, str]]:
    known = [
        ("login", place.roster_login),
        ("email", place.email),
        ("student ID", place.student_id),
        ("name", place.name),
    ]
    return [(kind, value.casefold()) for kind, value in known if value]


def _key(identity: str) -> str:
    # A spreadsheet may have dropped an ID's leading zeros since the last import.
    return identity.casefold().lstrip("0")
