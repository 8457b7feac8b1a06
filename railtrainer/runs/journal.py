"""A run in the database: claiming it, reading its journal, and closing it."""

from collections.abc import Collection, Iterable, Mapping
from typing import Any, NamedTuple
from uuid import UUID

import msgspec
from django.db import transaction
from django.db.models import F, QuerySet, TextField
from django.db.models.functions import Cast
from django.utils import timezone

from railtrainer.runs import notifications
from railtrainer.runs.models import Ending, EntryKind, JournalEntry, Run, RunMode
from simulators.grading.play import Play
from simulators.grading.remarking import Journal
from simulators.grading.result import Result
from simulators.grading.transcripts import StoredRun


class JournalRow(NamedTuple):
    """A journal entry, without the cost of a model instance."""

    kind: str
    at_ms: int
    json: str = "{}"
    seq: int | None = None
    order_id: int | None = None
    accepted: bool | None = None
    actor_id: int | None = None

    @property
    def data(self) -> Any:
        return msgspec.json.decode(self.json)


def as_json(data: object) -> str:
    return msgspec.json.encode(data).decode()


def rows_of(run: Run, skip: int = 0) -> list[JournalRow]:
    return [JournalRow(*row) for row in run.journal.values_list(*JournalRow._fields)[skip:]]


def journal_of(
    run: Run,
    lines: Iterable[JournalRow],
    *,
    until_ms: int | None = None,
    document: Mapping[str, Any] | None = None,
) -> Journal:
    """An exam's time is set by its deadline, not by its exercise."""
    actions = [(line.at_ms, line.data) for line in lines if line.kind == EntryKind.ACTION]
    until_ms = run.clock_ms if until_ms is None else until_ms
    return Journal(document or run.document, run.seed, not run.is_exam, actions, until_ms)


def source_of(run: Run) -> Run:
    """The run that has this one's actions and clock. An open seat's are in its shared run."""
    if run.finished_at or not run.shared_as:
        return run
    return Run.objects.filter(sharing__seats__run=run).first() or run


def rebuild(run: Run) -> Play:
    """The run as it stood when it was last written."""
    source = source_of(run)
    return journal_of(run, rows_of(source), until_ms=source.clock_ms).replayed()


def stored_runs(ids: Collection[UUID]) -> list[tuple[Run, StoredRun]]:
    """Marked runs, each with all that a child process needs. Transcripts stay as JSON text."""
    runs = Run.objects.filter(pk__in=ids).defer("result", "transcript")
    rows = runs.annotate(text=Cast("transcript", TextField()), ended_ms=F("result__ended_ms"))
    return [(run, StoredRun(journal_of(run, rows_of(run)), run.text, run.ended_ms)) for run in rows]


def claim(run: Run) -> None:
    """Become the run's one writer, unless it has ended, and bring `run` up to date."""
    while not run.finished_at:
        # If nothing has changed since `run` was read, it need not be read again.
        unchanged = as_last_read(run)
        with transaction.atomic():
            if unchanged.update(epoch=run.epoch + 1, seen_at=timezone.now()):
                run.epoch += 1
                JournalEntry.objects.create(run=run, kind=EntryKind.CONNECTED, at_ms=run.clock_ms)
                notifications.announce([notifications.run_topic(run.pk)], here_too=False)
                return
        run.refresh_from_db()


def as_last_read(run: Run) -> QuerySet[Run]:
    """The run's row, if it is still open and has been neither written nor revised."""
    marks = {name: getattr(run, name) for name in ("epoch", "revision", "clock_ms", "seen_at")}
    return Run.objects.filter(pk=run.pk, finished_at=None, **marks)


def revise(runs: QuerySet[Run], **fields: Any) -> None:
    """Change open runs from outside, and have their consumers look again."""
    ids = list(runs.filter(finished_at=None).values_list("pk", flat=True))
    Run.objects.filter(pk__in=ids).update(revision=F("revision") + 1, **fields)
    notifications.announce([notifications.run_topic(each) for each in ids])


def revoke(runs: QuerySet[Run]) -> None:
    """End the claims of these runs' sockets. The database refuses their writes from now on."""
    revise(runs, epoch=F("epoch") + 1, seen_at=None)


def revoke_sockets(*, user_id: int) -> None:
    revoke(Run.objects.filter(user_id=user_id).exclude(mode=RunMode.SHARED))
    notifications.announce([notifications.user_topic(user_id)])


def summary_fields(result: Result) -> dict[str, Any]:
    return {
        "score": result.score,
        "passed": result.passed,
        "is_sound": result.sound,
        "is_void": not result.counts,
    }


def closing_fields(play: Play | None, ending: Ending) -> dict[str, Any]:
    """What is written to a run as it ends. With no `play` it gets no marks."""
    fields = {"finished_at": timezone.now(), "ending": ending, "seen_at": None}
    result = play.result() if play else None
    if play is None or result is None:
        return fields | {"is_void": ending == Ending.BROKEN}
    transcript = msgspec.to_builtins(list(play.events))
    stored = {"result": msgspec.to_builtins(result), "transcript": transcript}
    stored |= {"core_revision": play.simulator.revision, "awaits_decision": result.excused}
    return fields | summary_fields(result) | stored


def untouched_field(run: Run, *, has_acted: bool) -> dict[str, bool]:
    """To write with the `closing_fields`. Outside an exam, a run with no action is no attempt."""
    return {"is_untouched": run.mode == RunMode.PRACTICE and not has_acted}
