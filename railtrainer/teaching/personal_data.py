"""Everything that is stored about one person, as a file."""

from typing import Any

import msgspec
from django.db.models import Q, QuerySet
from django.http import HttpResponse

from railtrainer.accounts.models import User
from railtrainer.courses.audit import text_of
from railtrainer.courses.models import AuditEntry, Course
from railtrainer.runs.access import why_results_are_hidden
from railtrainer.runs.models import Run
from railtrainer.web.downloads import download

PLACE = ("role", "status", "name", "surname", "roster_login", "email", "student_id", "canvas_id")
TERMS = ("extra_s", "extra_attempts", "is_excused", "opens_at", "due_at", "closes_at")
RUN = ("id", "title", "mode", "attempt", "started_at", "finished_at", "ending")


def personal_data_download(
    user: User, *, course: Course | None = None, is_own: bool = False
) -> HttpResponse:
    """With `course`, only what that class holds. A person's own copy has no hidden results."""
    content = msgspec.json.format(msgspec.json.encode(_personal_data(user, course, is_own)))
    return download(f"Railtrainer data of {user.username}.json", content, "application/json")


def _personal_data(user: User, course: Course | None, is_own: bool) -> dict[str, Any]:
    in_class = Q(course=course) if course else Q()
    in_assignment = Q(assignment__course=course) if course else Q()
    places = user.memberships.filter(in_class)
    log = AuditEntry.objects.filter(in_class, student=user)
    if is_own:
        log = log.exclude(course__assignments__hides_results=True)
    data: dict[str, Any] = {
        "account": {"login": user.username, "name": user.name, "joined_at": user.joined_at},
        "classes": list(places.values("course__name", *PLACE, "section", "extra_percent")),
        "own_terms": [
            {"assignment": each.assignment.title, **{name: getattr(each, name) for name in TERMS}}
            | ({} if is_own and each.assignment.hides_results else {"grade": each.score})
            for each in user.adjustments.filter(in_assignment).select_related("assignment")
        ],
        "audit_log": [{"at": each.made_at, **text_of(each)._asdict()} for each in log],
        "runs": _runs(user.runs.filter(in_assignment), is_own),
    }
    if course is None:
        data["account"] |= {"role": user.role, "last_signed_in": user.last_login}
        data["learning_platforms"] = list(user.identities.values("issuer", "subject"))
        data["lessons_read"] = list(user.readings.values_list("lesson_id", flat=True))
        data["own_lessons"] = list(user.own_lessons.values("title", "summary", "markdown"))
        data["own_exercises"] = list(user.own_exercises.values_list("draft", flat=True))
        data["stored_files"] = {
            relation.related_name: list(
                getattr(user, relation.related_name).values_list("name", flat=True)
            )
            for relation in User._meta.related_objects
            if relation.field.name == "owner"
            and hasattr(relation.related_model, "name")
            and relation.related_name
        }
    return data


def _runs(runs: QuerySet[Run], is_own: bool) -> list[dict[str, Any]]:
    found = []
    for run in (
        runs.defer("transcript").select_related("assignment").order_by("started_at").iterator(100)
    ):
        row = {name: getattr(run, name) for name in RUN}
        row["assignment"] = run.assignment.title if run.assignment else None
        actions = run.journal.exclude(seq=None).values_list("at_ms", "json")
        row["actions"] = [{"at_ms": at_ms, "action": msgspec.Raw(text)} for at_ms, text in actions]
        if not (is_own and why_results_are_hidden(run.user, run)):
            row |= {"score": run.score, "passed": run.has_passed, "counts": not run.is_void}
            row["marks"] = run.result["marks"] if run.result else []
            row["comments"] = list(run.comments.values("at_ms", "text"))
        found.append(row)
    return found
