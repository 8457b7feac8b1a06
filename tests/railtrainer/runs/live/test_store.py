"""What the database takes from a connection, and what it refuses."""

from dataclasses import replace
from uuid import uuid4

import pytest

from railtrainer.runs.attempts import start_assigned
from railtrainer.runs.finishing import finish
from railtrainer.runs.journal import JournalRow, claim, revise, rows_of
from railtrainer.runs.live.store import Stored, Write, store
from railtrainer.runs.models import Ending, Run

PULL = JournalRow("action", 4000, '{"do":"pull","lever":2}', seq=1, accepted=True)


@pytest.fixture
def run(cast):
    return start_assigned(student=cast.student, assignment=cast.assign())


def write_to(run):
    """What a tab would write that last read the run as it is now."""
    return Write(run.pk, run.epoch, run.revision, 5000, "glance", [PULL], {"ending": "handed_in"})


def held(run):
    run.refresh_from_db()
    actions = [line for line in rows_of(run) if line.kind == "action"]
    return run.clock_ms, run.glance, actions, run.ending


def test_the_latest_tab_writes_its_clock_its_lines_and_its_ending(run):
    assert store([write_to(run)]) == [Stored.YES]
    assert held(run) == (5000, "glance", [PULL], "handed_in")


def test_a_write_with_no_lines_shows_that_the_student_is_connected(run):
    assert store([replace(write_to(run), lines=(), fields=None)]) == [Stored.YES]
    assert held(run) == (5000, "glance", [], "")
    assert run.is_connected


def test_a_superseded_tab_cannot_move_the_clock_or_write_anything_else(run):
    older = write_to(run)
    claim(run)
    assert store([older]) == [Stored.NO]
    assert held(run) == (0, "", [], "")


def test_a_finished_run_takes_no_write(run):
    late = write_to(run)
    finish(run=run, ending=Ending.RESTARTED)
    assert store([late]) == [Stored.NO]
    assert held(run) == (0, "", [], "restarted")


def test_a_revised_run_keeps_the_work_but_does_not_end_on_its_old_terms(run):
    unaware = write_to(run)
    revise(Run.objects.all())
    assert store([unaware]) == [Stored.BUT_REVISED]
    assert held(run) == (5000, "glance", [PULL], "")


def test_a_write_to_a_deleted_run_does_not_spoil_the_rest_of_its_batch(run):
    assert store([replace(write_to(run), run_id=uuid4()), write_to(run)]) == [Stored.NO, Stored.YES]
    assert held(run) == (5000, "glance", [PULL], "handed_in")


def test_each_write_of_a_batch_goes_to_its_own_run_alone(cast, run):
    other = start_assigned(student=cast.classmate, assignment=run.assignment)
    idle = start_assigned(student=cast.student, assignment=cast.assign())
    later = PULL._replace(at_ms=6000)
    store([write_to(run), replace(write_to(other), clock_ms=7000, lines=[later], fields=None)])
    assert held(run) == (5000, "glance", [PULL], "handed_in")
    assert held(other) == (7000, "glance", [later], "")
    assert held(idle) == (0, "", [], "")
