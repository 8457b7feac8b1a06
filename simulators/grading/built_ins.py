"""Writing the built-in frames and layouts that an exercise names into a run's own copy.

A later release may correct a built-in frame. A run must go on with the one that it began on.
"""

from collections.abc import Iterator, Mapping
from typing import Any

from simulators.grading.exercise import Exercise
from simulators.registry import simulator_named


def with_built_ins(document: Mapping[str, Any]) -> Mapping[str, Any]:
    """The document, with the definition of each built-in that any of its variants can name."""
    built_ins = simulator_named(document["simulator"]).built_ins
    if not built_ins.define or "built_ins" in document:
        return document
    scenario = document["scenario"]
    named: set[object] = set(_texts(document.get("vary", {})))
    for key, default in built_ins.keys.items():
        value = scenario.get(key, default) if isinstance(scenario, dict) else default
        named.add(value if isinstance(value, str) else None)
    kept = {name: built_ins.define(name) for name in built_ins.names if name in named}
    return {**document, "built_ins": kept} if kept else document


def scenario_of(exercise: Exercise) -> Mapping[str, Any]:
    """The exercise's scenario, with its own definitions in place of the names."""
    scenario = dict(exercise.scenario)
    for key, default in simulator_named(exercise.simulator).built_ins.keys.items():
        name = scenario.get(key, default)
        if isinstance(name, str) and name in exercise.built_ins:
            scenario[key] = exercise.built_ins[name]
    return scenario


def _texts(node: object) -> Iterator[str]:
    if isinstance(node, str):
        yield node
    elif isinstance(node, dict | list):
        for child in node.values() if isinstance(node, dict) else node:
            yield from _texts(child)
