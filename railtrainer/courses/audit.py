"""Writing to a class's audit log, and reading it. An entry is a kind and its data."""

from typing import Any, NamedTuple

from railtrainer.accounts.models import User
from railtrainer.courses.audit_wording import grade_text, sentence
from railtrainer.courses.models import AuditEntry, Course


class EntryText(NamedTuple):
    what: str
    before: str
    after: str
    reason: str


def new_entry(
    kind: str,
    *,
    course: Course,
    by: User,
    student_id: int | None = None,
    reason: str = "",
    **data: Any,
) -> AuditEntry:
    """An entry to save in the same transaction as the change that it records."""
    entry = AuditEntry(
        course=course, by=by, student_id=student_id, reason=reason, kind=kind, data=data
    )
    entry.what, entry.before, entry.after, _ = text_of(entry)
    return entry


def text_of(entry: AuditEntry) -> EntryText:
    """An entry with no kind, as those of format 1 are, has only the words that were stored."""
    if not entry.kind:
        return EntryText(entry.what, entry.before, entry.after, entry.reason)
    data = entry.data
    if entry.kind != "grade_changed":
        return EntryText(sentence(entry.kind, data), "", "", entry.reason)
    reason = entry.reason or sentence(data["cause"], data["cause_data"])
    return EntryText(
        sentence(entry.kind, data), grade_text(data["before"]), grade_text(data["after"]), reason
    )
