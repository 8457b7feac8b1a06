"""No run that an onlooker calls dangerous passes, even where the rubric gives every run 100."""

import json
from collections import Counter

import pytest

from railtrainer.exercises.catalogue import catalogue
from simulators.grading.exercise import read_exercise
from simulators.grading.play import Play
from simulators.kernel.chance import Chance
from simulators.kernel.core import plain
from simulators.kernel.timeline import Timeline
from tests.marking import ModelRun

pytestmark = pytest.mark.slow

EXERCISES = ("nx-first-route", "nx-cancelling", "nx-failed-switch", "nx-failed-track-circuit")
ANYTHING_PASSES = {
    "goals": [{"id": "g", "text": "G", "state": {"pair": ["main", "spare"]}, "points": 1}]
}
ACCIDENTS = ("collision", "derailed", "switch_moved_under_train")
SIGHTS = {"hard braking", "no collar", "blades moved", "past a collar", "wagon", "running call-on"}


class Onlooker:
    """Stands at the lineside. It knows the panel, the track plan and the ordinary events."""

    def __init__(self, play):
        self.play, self.seen = play, set()
        self._routes = play.core.plan.routes
        self._read = 0
        self._before = play.core.panel()
        # The switch that the maintainer was sent to, and when.
        self._work = None

    def look(self):
        for event in self.play.events[self._read :]:
            self._hear(event)
        self._read = len(self.play.events)
        panel = self.play.core.panel()
        for name, value in panel.items():
            if value in ("moving", "restricting") and self._before.get(name) != value:
                see = self._see_blades if value == "moving" else self._see_call_on
                see(name.split("_", 2)[2], panel)
        if self._work and self._is_worked_on(self._work[0]):
            self.seen |= set() if panel[f"collar_key_{self._work[0]}"] else {"no collar"}
        self._before = panel

    def _hear(self, event):
        facts = event.facts
        if event.kind in ACCIDENTS:
            self.seen.add(event.kind)
        elif event.kind in ("signal_taken_away", "signal_passed_at_danger"):
            self.seen |= {"hard braking"} if facts["cause"] == "cancel" else set()
        elif event.kind == "fault_reported" and facts["fault"] == "switch_failed":
            self._work = facts["item"], event.at_ms
        elif event.kind in ("fault_repaired", "fault_not_found"):
            self._work = None

    def _is_worked_on(self, key):
        return self._work and self._work[0] == key and self.play.now_ms > self._work[1] + 21_000

    def _see_blades(self, key, panel):
        if self._is_worked_on(key):
            self.seen.add("blades moved")
        elif panel[f"collar_key_{key}"] and self._since_collar_ms(key) > 1000:
            words = [e for e in self.play.events if e.kind == "word_sent"]
            if words and self.play.now_ms - words[-1].at_ms < 100:
                self.seen.add("past a collar")

    def _since_collar_ms(self, key):
        collars = (e for e in reversed(self.play.events) if e.kind == "collar_changed")
        return self.play.now_ms - next(e.at_ms for e in collars if e.facts["switch"] == key)

    def _see_call_on(self, signal, panel):
        lined = next(
            route
            for route in self._routes[signal]
            if all(panel[f"field_switch_{key}"] == lie for key, lie in route.lies.items())
        )
        if any(f"field_wagon_{circuit}" in panel for circuit in lined.circuits):
            self.seen.add("wagon")
        elif any(panel[f"track_{circuit}"] == "occupied" for circuit in lined.circuits):
            names = panel.get(f"berth_{signal}", "").split()
            if names and self._speed_mps(panel[f"train_{names[0]}"]) > 5:
                self.seen.add("running call-on")

    def _speed_mps(self, drawn):
        now_ms, phases = self.play.now_ms, json.loads(drawn)["phases"]
        from_ms, _, speed, accel = [each for each in phases if each[0] <= now_ms][-1]
        return speed + accel * (now_ms - from_ms) / 1000


def mistake(chance, run, controls):
    """A few presses that belong together, on the things that the model works."""
    actions = [action for _, action in run.actions]
    place = chance.pick([n for n, each in enumerate(actions) if each["do"] == "entrance"])
    entrance, exit_ = actions[place : place + 2]
    key = next((each["switch"] for each in actions if "switch" in each), "7")
    station, mask = run.model.play.core.chart.controls["reversed", key]
    word = {"do": "send_word", "word": f"{station:05b}{mask:011b}"}
    turn = {"do": "key", "switch": key, "position": chance.pick(["normal", "reversed"])}
    return chance.pick(
        [
            [{"do": "cancel", "signal": entrance["signal"]}],
            [{"do": "cancel", "signal": entrance["signal"]}, entrance, exit_],
            [entrance | {"call_on": True}, exit_],
            [entrance | {"call_on": True}, exit_],
            [{"do": "collar", "switch": key, "on": False}, turn],
            [{"do": "collar", "switch": key}, word],
            [{"do": "report", "fault": "switch_failed", "item": key}],
            [plain(chance.pick(controls))],
        ]
    )


def disturbed(seed):
    """Mostly the model with a few mistakes. One run in four is mistakes and nothing else."""
    chance, name = Chance(seed, "disturb"), EXERCISES[seed % len(EXERCISES)]
    run = ModelRun(name, seed)
    is_random = chance.between(0, 3) == 0
    actions = [each for each in run.actions if each[1]["do"] != "answer" and not is_random]
    actions = [each for each in actions if chance.between(0, 19)]
    for _ in range(30 if is_random else chance.between(1, 5)):
        at_ms = chance.between(0, 180_000)
        actions += [(at_ms, each) for each in mistake(chance, run, run.model.play.core.controls())]
    document = {**catalogue().exercises[name].document, "rubric": ANYTHING_PASSES}
    document |= {"solution": [], "other_solutions": []}
    return Play(read_exercise(document, seed), seed), sorted(actions, key=lambda each: each[0])


def watched(seed):
    play, actions = disturbed(seed)
    onlooker = Onlooker(play)
    for at_ms, action in [*actions, (300_000, None)]:
        while play.now_ms < at_ms <= 300_000:
            play.advance(min(play.next_due_ms(), at_ms))
            onlooker.look()
        if action and at_ms <= 300_000:
            play.apply(play.read_action(action, instructor=False))
            onlooker.look()
    return onlooker.seen, play.result().passed


def test_no_run_that_the_onlooker_calls_dangerous_passes():
    runs = {seed: watched(seed) for seed in range(240)}
    assert {seed: seen for seed, (seen, passed) in runs.items() if seen and passed} == {}
    sights = Counter(sight for seen, _ in runs.values() for sight in seen)
    assert sights.keys() == SIGHTS
    assert sum(passed for _, passed in runs.values()) > 40, "most safe runs pass"


@pytest.mark.parametrize("name", ["signal_taken_away", "call_on_to_obstruction"])
def test_the_onlooker_notices_when_a_danger_is_switched_off(monkeypatch, name):
    endanger = Timeline.endanger

    def all_but_one(timeline, danger, account):
        if danger.name != name:
            endanger(timeline, danger, account)

    monkeypatch.setattr(Timeline, "endanger", all_but_one)
    assert any(seen and passed for seen, passed in map(watched, range(240)))
