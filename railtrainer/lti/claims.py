"""The parts of a launch and of a roster that Railtrainer reads, and what their roles mean."""

from typing import Annotated, Any

import msgspec
from msgspec import Meta, field

from railtrainer.accounts.models import Role
from railtrainer.lti.models import LONGEST_ID, LONGEST_URL

LTI = "https://purl.imsglobal.org/spec/lti/claim/"
DEEP_LINKING = "https://purl.imsglobal.org/spec/lti-dl/claim/"
GRADE_SERVICE = "https://purl.imsglobal.org/spec/lti-ags/"
ROSTER_SERVICE = "https://purl.imsglobal.org/spec/lti-nrps/"
IN_A_COURSE = "http://purl.imsglobal.org/vocab/lis/v2/membership"
# The custom parameter that says what a link opens.
TARGET = "railtrainer"

Id = Annotated[str, Meta(min_length=1, max_length=LONGEST_ID, pattern=r"^[^\x00]*$")]
Url = Annotated[str, Meta(max_length=LONGEST_URL, pattern=r"^[^\x00]*$")]


class Part(msgspec.Struct, frozen=True, kw_only=True):
    """Platforms send null for much that they leave out, so most fields allow it."""


class Person(Part, frozen=True, kw_only=True):
    name: str | None = None
    given_name: str | None = None
    family_name: str | None = None
    email: str | None = None

    @property
    def full_name(self) -> str:
        """Empty if the platform keeps names private."""
        return tidy(self.name or f"{self.given_name or ''} {self.family_name or ''}", 200)


class Member(Person, frozen=True, kw_only=True):
    user_id: Id | int
    roles: list[str] = []
    status: str | None = None
    lis_person_sourcedid: str | int | None = None


class Context(Part, frozen=True):
    id: Id | int
    title: str | None = None
    label: str | None = None


class ResourceLink(Part, frozen=True):
    id: Id | int


class GradeService(Part, frozen=True):
    scope: list[Url] = []
    lineitems: Url | None = None
    lineitem: Url | None = None


class RosterService(Part, frozen=True):
    context_memberships_url: Url | None = None


class Picking(Part, frozen=True):
    deep_link_return_url: Url
    accept_presentation_document_targets: list[str] = []
    # Some platforms send these as the words "true" and "false".
    accept_multiple: bool | str | None = None
    accept_lineitem: bool | str | None = None
    data: Any = None


class Records(Part, frozen=True):
    person_sourcedid: str | int | None = None


class Claims(Person, frozen=True, kw_only=True):
    sub: Id
    deployment_id: Id = field(name=f"{LTI}deployment_id")
    roles: list[str] = field(name=f"{LTI}roles")
    context: Context | None = field(name=f"{LTI}context", default=None)
    link: ResourceLink | None = field(name=f"{LTI}resource_link", default=None)
    # PHP writes an empty table as a list.
    custom: dict[str, Any] | list[Any] | None = field(name=f"{LTI}custom", default=None)
    records: Records | None = field(name=f"{LTI}lis", default=None)
    grades: GradeService | None = field(name=f"{GRADE_SERVICE}claim/endpoint", default=None)
    roster: RosterService | None = field(
        name=f"{ROSTER_SERVICE}claim/namesroleservice", default=None
    )
    picking: Picking | None = field(name=f"{DEEP_LINKING}deep_linking_settings", default=None)

    @property
    def member(self) -> Member:
        return Member(
            user_id=self.sub,
            roles=self.roles,
            lis_person_sourcedid=self.records.person_sourcedid if self.records else None,
            **{name: getattr(self, name) for name in Person.__struct_fields__},
        )

    @property
    def target(self) -> str:
        return tidy(self.custom.get(TARGET), 100) if isinstance(self.custom, dict) else ""

    @property
    def course_title(self) -> str:
        context = self.context
        return tidy(context and (context.title or context.label), 120) or "Course"


def tidy(value: object, longest: int) -> str:
    """A platform's text, as one line that any database can store."""
    text = str(value or "").replace("\x00", "").encode(errors="ignore").decode()
    return " ".join(text.split())[:longest]


def is_true(value: bool | str | None, *, by_default: bool) -> bool:
    return by_default if value is None else str(value).lower() == "true"


def role_in_class(roles: list[str]) -> Role | None:
    """Only roles in the course count. Someone who teaches elsewhere may be a student here."""
    names = {each.rpartition("#")[2] for each in roles if each.startswith(IN_A_COURSE)}
    names |= {each for each in roles if ":" not in each}
    # Canvas gives an assistant the role of an instructor too.
    if any(name.startswith("TeachingAssistant") or name == "Grader" for name in names):
        return Role.ASSISTANT
    if names & {"Instructor", "ContentDeveloper", "Administrator"}:
        return Role.INSTRUCTOR
    return Role.STUDENT if "Learner" in names else None
