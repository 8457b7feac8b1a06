"""A replay shows what its student saw, whatever has happened to the core since."""

import json
from datetime import timedelta

import pytest
from django.utils import timezone

from railtrainer.runs.attempts import start_assigned
from railtrainer.runs.models import Run, SavedReplay
from railtrainer.runs.saved_replays import runs_without_a_replay, save_replays
from simulators.lever_frame.simulator import LEVER_FRAME
from tests.server import eventually
from tests.sockets import session_of
from tests.world import as_from_an_earlier_core, sit

NOTE = "not exactly what the student saw"


@pytest.fixture
def run(cast):
    return sit(cast.student, cast.assign(), 1, 2, 3, 1)


def some_time_later():
    Run.objects.update(finished_at=timezone.now() - timedelta(minutes=1))


def at_the_end(socket, run):
    socket.send(type="seek", at_ms=run.clock_ms)
    return socket.until("hello")


def test_a_run_records_its_core_and_its_frame(run):
    assert run.core_revision == LEVER_FRAME.revision
    assert list(run.document["built_ins"]) == ["shunt-neck"]


def test_only_marked_runs_that_ended_a_little_while_ago_wait_for_a_replay(cast, run):
    assert runs_without_a_replay() == []
    start_assigned(student=cast.classmate, assignment=run.assignment)
    some_time_later()
    assert (runs_without_a_replay(), runs_without_a_replay([run.pk])) == ([run.pk], [])
    save_replays([run.pk])
    assert (runs_without_a_replay(), SavedReplay.objects.get().differs) == ([], False)


def test_the_server_saves_a_replay_that_nobody_has_opened(server, run):
    some_time_later()
    assert eventually(Run.objects.filter(has_saved_replay=True).exists, seconds=90)
    assert SavedReplay.objects.get().run_id == run.pk


def test_a_saved_replay_needs_no_core(connect, run):
    save_replays([run.pk])
    # With another journal, the core would now give another run.
    run.journal.filter(kind="action").update(json=json.dumps({"do": "pull", "lever": 5}))
    hello = at_the_end(connect(run, suffix="replay/"), run)
    assert (hello["panel"]["lever_1"], hello["panel"]["lever_5"]) == ("reversed", "normal")
    assert "refused" in [line["kind"] for line in hello["log"]]


def test_a_replay_does_not_count_a_missed_step_as_done(connect, cast):
    run = sit(cast.student, cast.assign(), 2)
    assert at_the_end(connect(run, suffix="replay/"), run)["progress"] == {"done": 1, "of": 3}


def test_a_replay_shows_the_marks_that_the_run_now_has(connect, run):
    save_replays([run.pk])
    marks = [mark for mark in run.result["marks"] if mark["good"]]
    Run.objects.update(result=run.result | {"marks": marks})
    assert at_the_end(connect(run, suffix="replay/"), run)["marks"] == marks


@pytest.mark.parametrize("page", ["debrief", "replay"])
@pytest.mark.parametrize("differs", [False, True])
def test_the_page_says_if_an_older_run_is_not_played_as_it_was_seen(cast, run, page, differs):
    as_from_an_earlier_core(run, differs=differs)
    assert (NOTE in session_of(cast.student).get(f"/runs/{run.pk}/{page}/").text) == differs
    assert Run.objects.get().score == 85


def test_a_run_that_cannot_be_played_says_so(connect, run):
    SavedReplay.objects.create(run=run, data=b"", differs=True)
    assert "can no longer be played" in connect(run, suffix="replay/").first["message"]
