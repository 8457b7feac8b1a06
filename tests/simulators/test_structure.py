"""What every simulator has in the same place, and does in the same way."""

from importlib import import_module

import msgspec
import pytest

from railtrainer.exercises.catalogue import catalogue
from simulators.grading.exercise import read_exercise
from simulators.grading.solution import solve
from simulators.kernel.events import Event
from simulators.registry import SIMULATORS

DOORS = "simulator core scenario actions equipment trains assessor dangers faults events panel"
GRADED = [entry for entry in catalogue().exercises.values() if entry.is_graded]


@pytest.mark.parametrize("name", SIMULATORS)
def test_each_door_is_there_and_says_what_it_is_for(name):
    assert all(import_module(f"simulators.{name}.{door}").__doc__ for door in DOORS.split())


@pytest.mark.parametrize("name", SIMULATORS)
def test_the_actions_are_behind_their_door(name):
    actions = SIMULATORS[name].actions + SIMULATORS[name].instructor_actions
    assert {each.__module__ for each in actions} == {f"simulators.{name}.actions"}


@pytest.mark.parametrize("name", SIMULATORS)
def test_every_fault_on_offer_is_in_the_table_and_begins_in_the_same_way(name):
    simulator, table = SIMULATORS[name], import_module(f"simulators.{name}.faults").FAULT_TABLE
    offers = [a for a in simulator.start({}, 0).faults().values() if a.name == "inject"]
    for action in {each.fault: each for each in offers}.values():
        core = simulator.start({}, 0)
        core.apply(action)
        began = next(event for event in core.timeline.events if event.kind == "fault_began")
        assert (began.secret, began.facts["fault"]) == (True, table[action.fault].name)
    assert offers


@pytest.mark.parametrize("entry", GRADED, ids=lambda entry: entry.id)
def test_a_stored_event_can_be_worded_again_from_its_data_alone(entry):
    play, _ = solve(read_exercise(entry.document, 0), 0)
    own = [event for event in play.events if event.kind in play.simulator.events.kinds]
    bare = [msgspec.structs.replace(event, text="", why="") for event in own]
    stored = msgspec.json.decode(msgspec.json.encode(bare), type=list[Event])
    assert [play.simulator.worded(event) for event in stored] == own != []
