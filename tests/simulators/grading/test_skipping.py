"""A skip is only a wait, and where it stops tells nothing that the log would not."""

import pytest

from railtrainer.exercises.catalogue import catalogue
from simulators.grading import skipping
from simulators.grading.exercise import read_exercise
from simulators.grading.play import Play


def play_of(name, **changes):
    return Play(read_exercise(catalogue().exercises[name].document | changes, 0), 0)


def shown(play):
    return [event for event in play.events if not event.secret]


@pytest.mark.parametrize(
    "entry", [e for e in catalogue().graded() if e.simulator != "vcd"], ids=lambda e: e.id
)
def test_a_skip_stops_at_the_first_event_that_waiting_would_show(entry):
    skipped, waited = play_of(entry.id), play_of(entry.id)
    for _ in range(6):
        if skipping.why_cannot_skip(skipped):
            break
        seen, from_ms = len(shown(skipped)), skipped.now_ms
        skipping.skip(skipped)
        assert from_ms < skipped.now_ms <= from_ms + skipping.LONGEST_SKIP_MS
        assert {event.at_ms for event in shown(skipped)[seen:]} <= {skipped.now_ms}
        waited.advance(skipped.now_ms)
        assert (list(waited.events), waited.core.panel()) == (
            list(skipped.events),
            skipped.core.panel(),
        )


def test_a_skip_does_not_stop_where_a_hidden_fault_sets_in():
    fault = {"at_s": 20, "action": {"do": "inject", "fault": "lamp_out", "lever": 3}}
    sound, faulty = (play_of("lever-frame-straight-route", script=s) for s in ([], [fault]))
    for play in (sound, faulty):
        skipping.skip(play)
    assert "fault_began" in [event.kind for event in faulty.events]
    assert sound.now_ms == faulty.now_ms > 20_000


def test_skipping_never_ends_a_run():
    play = play_of("lever-frame-straight-route")
    while not skipping.why_cannot_skip(play):
        skipping.skip(play)
    assert (play.ending, play.limit_ms - play.now_ms) == (None, skipping.KEPT_MS)


def test_no_wait_is_skipped_where_waiting_is_tested():
    plays = [play_of("vcd-drive-a-section"), play_of("lever-frame-shunt", tests_waiting=True)]
    assert all("Waiting is part of" in skipping.why_cannot_skip(play) for play in plays)
