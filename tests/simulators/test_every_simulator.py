"""What must hold of every simulator, tried on every built-in exercise."""

import json

import msgspec
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from railtrainer.exercises.catalogue import catalogue
from simulators.grading.consistency import RUN_EVENTS
from simulators.grading.exercise import read_exercise
from simulators.grading.play import Play
from simulators.grading.solution import solve
from simulators.kernel.core import plain


def each(entries):
    return pytest.mark.parametrize("entry", list(entries), ids=lambda entry: entry.id)


@each(catalogue().exercises.values())
@settings(max_examples=8)
@given(seed=st.integers(0, 2**48), data=st.data())
def test_a_journal_replays_to_the_same_events_and_score_however_time_is_cut(entry, seed, data):
    exercise = read_exercise(entry.document, seed)
    solved, moves = solve(exercise, seed)
    end_ms = min(max(solved.now_ms, 60_000), 600_000)
    moments = st.integers(0, end_ms)

    # The model solution, disturbed by stray presses and faults, with time cut at random.
    live = Play(exercise, seed)
    plan = [(m.at_ms, m.action) for m in moves if m.action and m.at_ms <= end_ms]
    plan += [(at_ms, "stray") for at_ms in data.draw(st.lists(moments, max_size=10))]
    plan += [(at_ms, "fault") for at_ms in data.draw(st.lists(moments, max_size=1))]
    plan += [(at_ms, None) for at_ms in data.draw(st.lists(moments, min_size=10, max_size=40))]
    journal = []
    for at_ms, action in sorted(plan, key=lambda step: step[0]):
        live.advance(at_ms)
        live.core.panel()
        if action in ("stray", "fault"):
            options = live.core.controls() if action == "stray" else live.core.faults().values()
            action = plain(data.draw(st.sampled_from(list(options)))) if options else None
        if action:
            journal.append((at_ms, json.loads(json.dumps(action))))
            live.replay([(at_ms, action)], at_ms)
    live.advance(end_ms)

    replayed = Play(read_exercise(entry.document, seed), seed)
    replayed.replay(journal, end_ms)
    assert replayed.events == live.events
    assert replayed.core.panel() == live.core.panel()
    assert replayed.result() == live.result()

    declared = {**live.simulator.events, **RUN_EVENTS}
    assert all(set(event.facts) <= set(declared[event.kind]) for event in live.events)
    values = live.core.panel().values()
    assert all(value is None or isinstance(value, str | int | float) for value in values)
    assert msgspec.json.encode(live.core.drawing())


@pytest.mark.parametrize("shelf", catalogue().shelves, ids=lambda shelf: shelf.simulator.name)
def test_lessons_and_exercises_lead_to_each_other(shelf):
    lessons = {lesson.id for lesson in shelf.lessons}
    assert {entry.lesson_id for entry in shelf.exercises} == lessons
    assert {lesson.bench for lesson in shelf.lessons} <= {entry.id for entry in shelf.free_play}
