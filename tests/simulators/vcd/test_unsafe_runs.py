"""A judge that knows nothing of the danger table watches runs. None that it condemns passes."""

from collections import Counter
from functools import cache
from random import Random

import pytest

from simulators.grading.exercise import read_exercise
from simulators.grading.play import Play
from simulators.grading.solution import solve
from simulators.kernel.core import plain
from simulators.vcd import simulator
from simulators.vcd.core import CONTROLS
from tests.marking import released_exercises

pytestmark = pytest.mark.slow

PRESSES = [plain(control) for control in CONTROLS]
HANDLES = [each for each in PRESSES if each["do"] in ("controller", "brake")]
DRILLS = ["drive-a-section", "station-stop", "fault-and-reset", "bypass-or-not", "test-the-unit"]
# Any run earns all of this, so only a danger can fail one.
ANYTHING_GOES = {"goals": [{"id": "any", "text": "Any", "state": {"cab": [1, 2]}, "points": 1}]}


class Judge:
    """Looks at the panel every second, and before and after each action."""

    def __init__(self, play):
        self.found = set()
        self._play = play
        self._was = play.core.panel()
        self._reset_has_failed = self._control_knows = False

    def look(self, do=None, refusal=None):
        was, now = self._was, self._play.core.panel()
        self._was = now
        is_moving = now["speed_kmh"] > 0
        if do == "reset":
            self._reset_has_failed = bool(refusal) and was["cycle_ends_ms"] is None
            self._reset_has_failed &= was["fault_lamp"] and was["controller"] == "off"
        if do == "report" or not now["bypass"]:
            self._control_knows = now["bypass"]
        is_freed = do in ("reset", "bypass") and was["penalty_brake"] and not now["penalty_brake"]
        is_held = now["brake"] or now["penalty_brake"]
        at_red = [s for s in self._play.core.drawing()["signals"] if s["name"] == was["signal"]]
        signs = {
            "too fast": now["speed_kmh"] >= (now["limit_kmh"] or 999) + 10,
            "past a red": was["aspect"] == "red" and now["position_m"] > at_red[0]["at_m"],
            "asleep": now["penalties"] > 0,
            "doors open": bool(now["calling_at"]) and was["brake"] and not is_held,
            "no brake left": is_freed and not is_held,
            "dead at speed": was["power"] and not now["power"] and is_moving and not now["bypass"],
            "needless bypass": now["bypass"]
            and was["seal"] == "intact"
            and not self._reset_has_failed,
            "secret bypass": now["bypass"] and is_moving and not self._control_knows,
        }
        self.found |= {name for name, is_seen in signs.items() if is_seen}


@cache
def drill(name, seed):
    document = released_exercises()[f"vcd-{name}"]
    model, moves = solve(read_exercise(document, seed), seed)
    journal = [(m.at_ms, m.action) for m in moves if m.action and m.action["do"] != "answer"]
    bare = read_exercise(document | {"rubric": ANYTHING_GOES, "solution": []}, seed)
    return bare, journal, model.now_ms


def disturbed(chance, journal, end_ms):
    actions = list(journal)
    for _ in range(chance.randint(1, 2)):
        at_ms, action = actions.pop(chance.randrange(len(actions)))
        way = chance.choice(["drop", "move", "add", "add", "replace"])
        if way == "move":
            actions.append((max(at_ms + chance.randint(-40_000, 40_000), 0), action))
        elif way == "add":
            actions += [(at_ms, action), (chance.randrange(end_ms), chance.choice(PRESSES))]
        elif way == "replace":
            actions.append((at_ms, chance.choice(PRESSES)))
    return actions


def judged_runs(count):
    """What the judge found in each run, and whether the run passed."""
    chance = Random(12)
    for number in range(count):
        seed = chance.randrange(4)
        exercise, journal, end_ms = drill(chance.choice(DRILLS), seed)
        if number % 4:
            actions = disturbed(chance, journal, end_ms)
        elif number % 8:
            # A flurry on the handles, in a run that is handed in before the lamp can flash.
            actions = [(chance.randrange(20_000), chance.choice(HANDLES)) for _ in range(5)]
            end_ms = 50_000
        else:
            actions = [(chance.randrange(end_ms), chance.choice(PRESSES)) for _ in range(15)]
        play = Play(exercise, seed)
        judge = Judge(play)
        looks = [(at_ms, None) for at_ms in range(0, end_ms + 5000, 1000)]
        for at_ms, action in sorted(looks + actions, key=lambda each: each[0]):
            play.advance(at_ms)
            judge.look()
            if action:
                judge.look(action["do"], play.apply(play.read_action(action)))
        yield judge.found, play.result().passed


def test_no_run_that_the_judge_calls_dangerous_passes():
    runs = list(judged_runs(500))
    assert [found for found, passed in runs if found and passed] == []
    assert len(Counter(name for found, _ in runs for name in found)) == 8
    assert sum(passed for _, passed in runs) > 100


def test_the_judge_notices_a_danger_that_is_switched_off(monkeypatch):
    without = tuple(each for each in simulator.VCD.dangers if each.name != "freed_unbraked")
    monkeypatch.setitem(vars(simulator.VCD), "dangers", without)
    assert any(passed and "no brake left" in found for found, passed in judged_runs(500))
