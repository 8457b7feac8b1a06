"""A whole frame as data, in place of a built-in frame's name."""

import json
import random

import msgspec
import pytest

from simulators.grading.built_ins import with_built_ins
from simulators.grading.exercise import read_exercise
from simulators.grading.play import Play
from simulators.kernel.errors import InputError
from simulators.lever_frame.actions import Pull
from simulators.lever_frame.frames import FRAMES, define
from simulators.lever_frame.simulator import LEVER_FRAME


def through_json(data):
    return json.loads(json.dumps(data))


def all_that_is_seen(scenario):
    """The drawing, and every panel and event of a run of random strokes and trains, as JSON."""
    box, chance = LEVER_FRAME.start(scenario, 1), random.Random(1)
    seen = [box.drawing()]
    for _ in range(150):
        box.apply(chance.choice([*box.controls(), *(send for _, send in box.frame.services)]))
        box.advance(box.timeline.now_ms + chance.choice([100, 3000, 15_000]))
        seen.append(box.panel())
    return json.loads(msgspec.json.encode([seen, box.timeline.events]))


@pytest.mark.parametrize("key", ["frame", "plan"])
@pytest.mark.parametrize("name", FRAMES)
def test_a_definition_works_as_its_name_did_even_when_the_built_in_frame_has_gone(
    name, key, monkeypatch
):
    table = {"frame": msgspec.to_builtins(FRAMES[name].table)}
    by_name, definition = all_that_is_seen(table | {key: name}), through_json(define(name))
    monkeypatch.delitem(FRAMES, name)
    assert "train_entered" in str(by_name)
    assert all_that_is_seen(table | {key: definition}) == by_name


def test_a_runs_copy_keeps_the_locking_that_it_began_with(monkeypatch):
    document = {"format": 1, "id": "a", "simulator": "lever_frame", "title": "A", "brief": "A"}
    copy = through_json(with_built_ins(document | {"scenario": {"reversed": [2]}}))
    monkeypatch.setitem(FRAMES, "shunt-neck", FRAMES["shunt-neck-model"])
    assert Play(read_exercise(copy, 0), 0).apply(Pull(5)).rule == "locked"


def test_runs_on_equal_definitions_share_one_plan_and_one_locking():
    one, other = (LEVER_FRAME.start({"frame": define("marlbrook")}, seed) for seed in (1, 2))
    assert one.frame.plan is other.frame.plan
    assert one.levers.locking is other.levers.locking


@pytest.mark.parametrize(
    ("part", "change", "cause"),
    [
        ("tracks", {"name": "loop"}, "track 'loop' is listed twice"),
        ("tracks", {"start": [440, 90]}, "at least 10 m left or right"),
        ("tracks", {"start": [1e9, 0]}, r"<= 20000.*track_plan.tracks\[0\].start"),
        ("tracks", {"colour": "red"}, "unknown field `colour`"),
        ("turnouts", {"normal": "trap"}, "the three tracks of points 11"),
        ("turnouts", {"toe": "loop in", "reversed": "down approach"}, "turns back on itself"),
        ("turnouts", {"lock": 9}, "needs a lever 9 of the type lock"),
        ("signals", {"track": "nowhere"}, "there is no track 'nowhere'"),
        ("signals", {"at_m": 900}, "signal 1 is not between the ends"),
        ("signals", {"repeats": [17]}, "repeats a lever that works no stop signal"),
        ("signals", {"repeats": []}, "signal 1 needs `repeats` alone"),
        ("ends", {"at": [5, 5]}, "exactly one track must end at"),
        ("places", {"at_m": 3}, "must be 36 m from each end"),
        ("places", {"name": "A"}, "the name 'A' is listed twice"),
        ("foulings", {"reach_m": -1}, "does not lie on track 'up main'"),
        ("crossings", {"x": 1400}, "does not lie on track 'down approach'"),
    ],
)
def test_a_faulty_track_plan_is_refused_with_its_cause(part, change, cause):
    frame = define("marlbrook")
    frame["track_plan"][part][0] |= change
    with pytest.raises(InputError, match=cause):
        LEVER_FRAME.start({"frame": frame}, 0)


def test_a_track_plan_has_a_limit_of_size():
    frame = define("marlbrook")
    frame["track_plan"]["tracks"] *= 5
    with pytest.raises(InputError, match="length <= 100"):
        LEVER_FRAME.start({"frame": frame}, 0)


def test_services_and_the_plan_key_need_a_track_plan():
    bare = define("junction") | {"track_plan": None}
    with pytest.raises(InputError, match="`services` needs a `track_plan`"):
        LEVER_FRAME.start({"frame": bare}, 0)
    with pytest.raises(InputError, match="given as `plan` has no `track_plan`"):
        LEVER_FRAME.start({"frame": "junction", "plan": bare | {"services": []}}, 0)
