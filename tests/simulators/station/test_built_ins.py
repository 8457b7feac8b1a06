import json

import pytest

from simulators.grading.built_ins import with_built_ins
from simulators.grading.exercise import read_exercise
from simulators.grading.play import Play
from simulators.station.trains.timetable import TIMETABLES

HEADING = {"format": 1, "id": "x", "simulator": "station", "title": "X", "brief": "X"}


def all_that_shows(document):
    play = Play(read_exercise(document, 0), 0)
    play.advance(3 * 3_600_000)
    return play.core.drawing(), play.core.state(), play.events


@pytest.mark.parametrize("named", [{}, {"timetable": "table-1"}])
def test_a_stored_copy_keeps_its_timetable_when_the_built_in_changes(named, monkeypatch):
    document = HEADING | {"scenario": {"traffic": True} | named}
    copy, before = json.loads(json.dumps(with_built_ins(document))), all_that_shows(document)
    assert before[1]["trains_departed"] == 4
    monkeypatch.setitem(TIMETABLES, "table-1", TIMETABLES["table-1"][:2])
    assert all_that_shows(document) != before
    assert all_that_shows(copy) == before
