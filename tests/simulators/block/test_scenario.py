import json

import pytest
from django.core.management import call_command

from simulators.block.layout import frame_of
from simulators.block.simulator import BLOCK
from simulators.kernel.errors import InputError
from simulators.lever_frame.proof.diagrams import DecisionDiagrams
from simulators.lever_frame.proof.safety import accidents, forbidden_routes, traps
from simulators.lever_frame.proof.space import StateSpace
from simulators.lever_frame.track.plan_checks import check_plan
from tests.simulators.block.lines import NAMES, Signaller


@pytest.mark.parametrize(
    ("scenario", "cause"),
    [
        ({"boxes": ["Ashby"]}, "boxes"),
        ({"boxes": [*NAMES, "Ninth"]}, "boxes"),
        ({"boxes": ["Ashby", "Ashby"]}, "'Ashby' is in the scenario more than once"),
        ({"boxes": ["Ashby", "<b>"]}, "boxes"),
        ({"sections": ["token"]}, "one kind for each pair"),
        ({"seat": "Denby"}, "There is no box 'Denby'"),
        ({"seats": ["Birley", "Denby"]}, "There is no box 'Denby'"),
        ({"trains": [{"name": "2A10"}, {"name": "2A10"}]}, "'2A10' is in the scenario more"),
        ({"trains": [{"name": "Flyer"}]}, "name"),
        ({"faults": [{"fault": "obstruction", "box": "Ashby"}]}, "no such neighbour"),
        (
            {"sections": ["token", "token"], "faults": [{"fault": "instruments_failed"}]},
            "token instrument is not simulated",
        ),
    ],
)
def test_a_scenario_that_cannot_be_built_is_refused_with_the_cause(scenario, cause):
    with pytest.raises(InputError, match=cause):
        BLOCK.start(scenario, 0)


@pytest.mark.parametrize(
    ("action", "cause"),
    [
        ({"do": "tap", "side": "left"}, "no neighbour on the left"),
        ({"do": "turn", "side": "right", "to": "normal"}, "worked by token"),
        ({"do": "ring", "side": "right", "code": "3-"}, "code"),
        ({"do": "pull", "lever": 12}, "12"),
    ],
)
def test_an_action_on_something_that_is_not_there_changes_nothing(action, cause):
    box = Signaller(boxes=["Ashby", "Birley"], sections=["token"], seat="Ashby")
    before = (box.panel, box.events)
    with pytest.raises(InputError, match=cause):
        box.do(**action)
    assert (box.panel, box.events) == before


def test_simulate_offers_a_train_and_sends_it(tmp_path, capsys):
    script = [
        {"at": 0, "do": "pull", "lever": 3},
        {"at": 1, "do": "ring", "side": "right", "code": "1"},
        {"at": 4, "do": "ring", "side": "right", "code": "3-1"},
        {"at": 9, "do": "pull", "lever": 3},
        {"at": 90},
    ]
    scenario = {"trains": [{"name": "2A10", "start": "Birley"}]}
    path = tmp_path / "block.json"
    path.write_text(json.dumps({"simulator": "block", "scenario": scenario, "script": script}))
    call_command("simulate", path)
    lines = [json.loads(line) for line in capsys.readouterr().out.splitlines()]
    assert [line["accepted"] for line in lines] == [False, True, True, True, True]
    assert lines[-1]["panel"]["right_needle_out"] == "train_on_line"


@pytest.mark.parametrize("single", [(), ("left",), ("right",), ("left", "right")])
def test_each_frame_has_a_sound_plan_and_its_locking_allows_no_accident(single):
    frame = frame_of("Birley", "Ashby", "Cawood", frozenset(single))
    check_plan(frame.plan, frame.table)
    space = StateSpace(DecisionDiagrams(frame.table), frame.table)
    failures = [*accidents(space, frame.plan), *forbidden_routes(space, frame.plan), *traps(space)]
    assert [each.setting.text for each in failures] == []
