"""The mistakes that the exercises are there to catch."""

import pytest

from railtrainer.exercises.catalogue import catalogue
from simulators.grading.exercise import read_exercise
from simulators.grading.play import Play


def critical_after(exercise_id, *actions):
    """Send the first train, act at intervals, and give the safety-critical errors."""
    play = Play(read_exercise(catalogue().exercises[f"axle-counter-{exercise_id}"].document, 1), 1)
    start = {"do": "dispatch", "end": play.core.panel()["select"]}
    journal = [(0, start)]
    for turn, action in enumerate(actions):
        journal.append((300_000 + turn * 20_000, start if action == "dispatch" else {"do": action}))
    play.replay(journal, 600_000)
    return [mark.id for mark in play.result().marks if mark.kind == "critical"]


@pytest.mark.parametrize(
    ("exercise_id", "actions", "errors"),
    [
        ("parted-train", ["ask_cooperation", "reset"], ["over-vehicle", "unverified"]),
        ("coach-added", ["ask_cooperation", "reset"], ["unverified"]),
        ("coach-added", ["verify", "ask_cooperation", "reset"], []),
        ("256-axles", ["dispatch"], ["sent-in"]),
        ("256-axles", ["verify"], []),
    ],
)
def test_unsafe_working_is_safety_critical(exercise_id, actions, errors):
    assert critical_after(exercise_id, *actions) == errors
