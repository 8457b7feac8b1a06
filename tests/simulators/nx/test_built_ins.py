"""A run's own copy of a built-in layout works exactly as the name did when the run began."""

import json

import pytest
from msgspec.structs import replace

from simulators.grading.built_ins import with_built_ins
from simulators.grading.exercise import read_exercise
from simulators.grading.play import Play
from simulators.kernel.errors import InputError
from simulators.nx.simulator import NX
from simulators.nx.track.diamond_street import diamond_street
from simulators.nx.track.plan import LAYOUTS, plan_of
from tests.nx import train

DAY = {
    "format": 1,
    "id": "day",
    "simulator": "nx",
    "title": "A day",
    "brief": "A day.",
    "scenario": {
        "traffic": "day",
        "clock": "06:00",
        "automatic": True,
        "trains": [train("S1", "Siding", "N4"), train("S2", "N1", "Siding", 200, back_to="Yard")],
    },
}


@pytest.fixture(autouse=True)
def no_plan_is_kept():
    yield
    plan_of.cache_clear()


def stored(document):
    return json.loads(json.dumps(with_built_ins(document)))


def all_that_shows(document):
    """As text, in which 1 and 1.0 differ. The plan is built afresh, as after a restart."""
    plan_of.cache_clear()
    play = Play(read_exercise(document, 3), 3)
    panels = []
    for minute in range(180):
        play.advance(minute * 60_000)
        panels.append(play.core.panel())
    play.advance(19 * 3_600_000)
    assert play.core.state()["trains_done"] > 300
    return json.dumps(play.core.drawing()), json.dumps(panels), repr(play.events)


def test_the_stored_definition_gives_the_same_drawing_panel_and_events_as_the_name():
    assert list(stored(DAY)["built_ins"]) == ["diamond-street"]
    assert all_that_shows(stored(DAY)) == all_that_shows(DAY)


def test_a_stored_copy_is_not_touched_when_the_built_in_changes(monkeypatch):
    copy, before = stored(DAY), all_that_shows(DAY)
    layout = diamond_street()
    longer = tuple(replace(each, length_m=each.length_m + 9) for each in layout.tracks)
    altered = replace(layout, tracks=longer, flows=layout.flows[1:])
    monkeypatch.setitem(LAYOUTS, "diamond-street", lambda: altered)
    assert all(now != was for now, was in zip(all_that_shows(DAY), before, strict=True))
    assert all_that_shows(copy) == before


def test_every_run_of_a_stored_copy_shares_one_plan_with_the_name():
    plays = [Play(read_exercise(stored(DAY), seed), seed) for seed in range(5)]
    assert {id(play.core.plan) for play in plays} == {id(plan_of("diamond-street"))}


def test_an_unknown_name_is_answered_with_those_that_are_built_in():
    with pytest.raises(InputError, match=r"no layout 'nowhere'\. Built in: diamond-street"):
        NX.start({"layout": "nowhere"}, 0)
