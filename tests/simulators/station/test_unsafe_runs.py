import random
from collections import Counter

import pytest

from railtrainer.exercises.catalogue import catalogue
from simulators.grading.exercise import read_exercise
from simulators.grading.play import Play
from simulators.kernel.core import plain
from simulators.kernel.errors import InputError
from simulators.kernel.timeline import Timeline
from simulators.station import dangers
from simulators.station.trains.timetable import full_time
from tests.marking import ModelRun
from tests.simulators.station.driving import train
from tests.simulators.station.judge import SIGNALS, Judge

pytestmark = pytest.mark.slow

# Only a danger can fail a run of this rubric.
ANYTHING_GOES = {"goals": [{"id": "g", "text": "G", "state": {"lines": {"min": 0}}, "points": 1}]}
BENCH = [
    *({"do": "sensor", "name": name} for name in SIGNALS * 3),
    *({"do": "switch", "name": name, "closed": on} for name in SIGNALS for on in (True, False)),
    *(
        {"do": "write_port", "port": 0x304, "value": v}
        for v in (0xAA, 0xAA, 0x6A, 0x9A, 0x5A, 0xA5)
    ),
    *({"do": "write_port", "port": 0x301, "value": v} for v in (0xF0, 0xF1, 0xF2, 0xFC, 0x00)),
    *({"do": "write_port", "port": 0x300, "value": v} for v in (0x0C, 0x13, 0x1A, 0x20)),
    *({"do": "program", "state": state} for state in ("stepping", "running")),
    *({"do": "put_next", "train": f"t{n}"} for n in range(5)),
    {"do": "read_port", "port": 0x300},
    {"do": "step"},
]


def lenient(scenario):
    heading = {"format": 1, "id": "x", "simulator": "station", "title": "X", "brief": "X"}
    document = heading | {"time_limit_s": 4500, "scenario": scenario, "rubric": ANYTHING_GOES}
    return Play(read_exercise(document, 0), 0)


def some_trains(chance):
    return [
        train(
            f"t{n}",
            chance.choice(["up", "down"]),
            chance.choice("12"),
            full_time(36_000 + n * 70 + chance.randrange(30)),
            chance.choice([0, 30, 120]),
        )
        for n in range(5)
    ]


def worked(play, actions, until_ms):
    judge = Judge(play)
    for at_ms, action in sorted(actions, key=lambda each: each[0]):
        play.advance(at_ms)
        try:
            judge.take(action or plain(random.Random(at_ms).choice(play.core.controls())))
        except InputError:
            continue
    play.advance(until_ms)
    return judge.findings(), play.marked().passed


def at_random_by_hand(chance):
    fault = {"fault": "platform_blocked", "platform": "3", "at_s": chance.randrange(300)}
    scenario = {"mode": "manual", "platforms": ["1", "2", "3"], "faults": [fault]}
    presses = [(chance.randrange(600_000), None) for _ in range(chance.randrange(20, 90))]
    return worked(lenient(scenario | {"timetable": some_trains(chance)}), presses, 900_000)


def meddling_with_the_pc(chance):
    scenario = {"traffic": True, "timetable": some_trains(chance)}
    if worked(lenient(scenario), [], 1_200_000)[0]:
        return [], False
    start_ms = chance.randrange(150_000, 550_000)
    presses = [
        (start_ms + chance.randrange(60_000), chance.choice(BENCH))
        for _ in range(chance.randint(1, 3))
    ]
    return worked(lenient(scenario), presses, 1_200_000)


def disturbing_a_model(chance):
    name = chance.choice(["first-turn", "first-turn", "busy-hour", "out-of-order", "deaf-card"])
    run = ModelRun(catalogue().exercises[f"station-{name}"].document, chance.randrange(1000))
    actions = [each for each in run.actions if each[1]["do"] != "answer"]
    end_ms = run.model.result.ended_ms
    at_ms, action = actions.pop(chance.randrange(len(actions)))
    is_manual = run.exercise.scenario.get("mode") == "manual"
    actions += chance.choice(
        [
            [],
            [(max(at_ms + chance.randint(-90_000, 90_000), 0), action)],
            [
                (at_ms, action),
                (chance.randrange(end_ms), None if is_manual else chance.choice(BENCH)),
            ],
        ]
    )
    return worked(lenient(run.exercise.scenario), actions, end_ms + 120_000)


def tally(way_of_working, runs):
    """How many runs the judge found dangerous, by whether they passed."""
    outcomes = (way_of_working(random.Random(seed)) for seed in range(runs))
    return Counter(passed for findings, passed in outcomes if findings)


@pytest.mark.parametrize(
    ("way_of_working", "runs"),
    [(at_random_by_hand, 100), (meddling_with_the_pc, 400), (disturbing_a_model, 120)],
)
def test_no_run_that_the_judge_finds_dangerous_passes(way_of_working, runs):
    dangerous = tally(way_of_working, runs)
    assert dangerous[True] == 0
    assert dangerous[False] >= 5


@pytest.mark.parametrize(
    ("way_of_working", "danger"),
    [(at_random_by_hand, dangers.INTO_OCCUPIED), (meddling_with_the_pc, dangers.SIGNAL_FORCED)],
)
def test_the_judge_notices_when_a_danger_is_switched_off(way_of_working, danger, monkeypatch):
    endanger = Timeline.endanger
    monkeypatch.setattr(
        Timeline,
        "endanger",
        lambda timeline, kind, account: kind is danger or endanger(timeline, kind, account),
    )
    assert tally(way_of_working, 60)[True] > 0
