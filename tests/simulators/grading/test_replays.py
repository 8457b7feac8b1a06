"""A saved replay shows what the core showed, and a run's copy stands on its own."""

import json
from dataclasses import replace

import pytest

from railtrainer.exercises.catalogue import catalogue
from railtrainer.runs.live.replay_screen import ReplayScreen
from railtrainer.runs.live.screen import Screen
from simulators.grading.built_ins import with_built_ins
from simulators.grading.replays import Replay, make_replay, pack_replays
from simulators.kernel.chance import Chance
from simulators.lever_frame.frames import FRAMES
from tests.simulators.grading.exercises import document, journal, played, step
from tests.simulators.grading.test_regrading import PULL_2, changed_first, model_run, stored

every_exercise = pytest.mark.parametrize("entry", catalogue().graded(), ids=lambda entry: entry.id)


@every_exercise
def test_at_any_frame_a_replay_shows_what_the_core_did(entry):
    kept = model_run(entry.document, 2).journal
    replay, play = make_replay(kept)
    shown = ReplayScreen(Replay.unpacked(replay.packed()), play.marker.marks)
    chance = Chance(0, entry.id)
    moments = [0, kept.until_ms, *(chance.pick(replay.frames).at_ms for _ in range(6))]
    for at_ms in moments:
        so_far = [each for each in kept.actions if each[0] <= at_ms]
        live = Screen(
            replace(kept, actions=so_far, until_ms=at_ms).replayed(), coached=True
        ).whole()
        again = shown.whole(at_ms)
        for line in live["log"]:
            line.pop("needs_attention", None)
        for part in ("panel", "log", "questions", "drawing", "simulator"):
            assert again[part] == json.loads(json.dumps(live[part]))


def test_the_changes_of_a_replay_add_up_to_its_whole():
    kept = model_run(catalogue().exercises["lever-frame-shunt"].document, 0).journal
    replay, play = make_replay(kept)
    shown = ReplayScreen(replay, play.marker.marks)
    panel, marks, removals = shown.whole(0)["panel"], [], 0
    while shown.now_ms < replay.until_ms:
        changes = shown.changes(shown.next_change_ms())
        assert changes or shown.now_ms == replay.until_ms
        panel |= changes.get("panel", {})
        marks += changes.get("marks", [])
        for name in changes.get("removed", []):
            removals += 1
            del panel[name]
    assert (panel, marks, removals > 0) == (play.core.panel(), play.marker.marks, True)


def test_a_value_that_changes_with_no_event_is_saved_each_second():
    cab = document() | {"simulator": "vcd", "scenario": {"speed_kmh": 0}, "rubric": None}
    kept = stored(cab, journal([(1, {"do": "controller", "position": "power"})])).journal
    frames = make_replay(kept)[0].frames
    assert {f.at_ms // 1000 for f in frames if "speed_kmh" in f.panel} >= set(range(5, 20))


def test_an_older_runs_log_keeps_the_words_that_its_student_saw():
    (packed,) = pack_replays([stored(PULL_2, journal([(1, 2)]), edit=changed_first(text="Old"))])
    assert (packed.differs, Replay.unpacked(packed.data).log[0].text) == (False, "Old")


def test_a_replay_that_is_not_what_the_student_saw_says_so():
    (packed,) = pack_replays([stored(PULL_2, journal([(1, 2)]), edit=changed_first(at_ms=5))])
    assert (packed.differs, Replay.unpacked(packed.data).log[0].at_ms) == (True, 1000)


def test_a_run_that_can_no_longer_be_played_has_an_empty_replay():
    run = stored(PULL_2, [])
    gone = replace(run.journal, document=PULL_2 | {"scenario": {"frame": "gone"}})
    (packed,) = pack_replays([replace(run, journal=gone)])
    assert (packed.data, packed.differs) == (b"", True)


@pytest.mark.parametrize(
    "setting",
    [{}, {"scenario": {"frame": "${f}"}, "vary": {"f": ["shunt-neck"]}}],
    ids=["by default", "by a variant"],
)
def test_a_runs_copy_keeps_its_frame_when_the_built_in_one_changes(monkeypatch, setting):
    exercise = document(steps=[step("a", 5)]) | setting
    copy = json.loads(json.dumps(with_built_ins(exercise)))
    monkeypatch.setitem(FRAMES, "shunt-neck", FRAMES["shunt-neck-model"])
    scores = [played(each, (1, 2), (2, 5)).result().score for each in (copy, exercise)]
    assert scores == [0, 100]
    assert with_built_ins(copy) == copy


@every_exercise
def test_a_runs_copy_gives_the_same_run_as_its_exercise(entry):
    copy = json.loads(json.dumps(with_built_ins(entry.document)))
    assert model_run(copy, 3).transcript == model_run(entry.document, 3).transcript
