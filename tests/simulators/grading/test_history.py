"""Packing a run's history changes nothing that can be seen."""

import random
from contextlib import suppress

import pytest

from railtrainer.exercises.catalogue import catalogue
from simulators.grading.exercise import read_exercise
from simulators.grading.play import Play
from simulators.kernel import history
from simulators.kernel.errors import InputError
from simulators.kernel.history import History


def test_a_packed_history_reads_as_the_list_that_it_was():
    plain, packed = [], History()
    for number in range(300):
        plain.append({"number": number})
        packed.append({"number": number})
        packed.pack()
    assert packed[0] is not packed[0]
    assert (len(packed), list(packed), list(reversed(packed))) == (300, plain, plain[::-1])
    for index in (
        0,
        100,
        -1,
        slice(250, None),
        slice(3, 9),
        slice(None, None, -7),
        slice(400, 500),
    ):
        assert packed[index] == plain[index]
    assert {"number": 5} in packed


def played(entry, *, packing):
    play, chance = Play(read_exercise(entry.document, 1), 1), random.Random(entry.id)
    for _ in range(80):
        play.advance(play.now_ms + 2000)
        with suppress(InputError):
            play.apply(chance.choice(play.core.controls()))
        if packing:
            play.pack_history()
    return list(play.events), play.result(), play.core.records(), play.core.panel()


@pytest.mark.parametrize("entry", catalogue().graded(), ids=lambda entry: entry.id)
def test_a_run_that_is_packed_has_the_same_events_marks_and_records(entry, monkeypatch):
    monkeypatch.setattr(history, "SMALLEST_BLOCK", 1)
    assert played(entry, packing=True) == played(entry, packing=False)
