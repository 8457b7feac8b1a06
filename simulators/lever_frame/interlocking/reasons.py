"""Saying why a lever is locked, in a locking table's own terms."""

from simulators.kernel.words import listed
from simulators.lever_frame.interlocking.locking import Obstacle, is_reversed, position
from simulators.lever_frame.interlocking.table import Rule


def holders(obstacle: Obstacle) -> list[int]:
    """The levers that stand in the way."""
    rule, lever = obstacle.rule, obstacle.lever
    if obstacle.both_ways or lever in rule.held:
        return [rule.lever]
    wrong = _wrongly_set(rule, obstacle.state)
    return wrong if lever == rule.lever else [rule.lever, *wrong]


def explain(obstacle: Obstacle) -> str:
    rule, lever, state = obstacle.rule, obstacle.lever, obstacle.state
    when = _when(rule)
    if obstacle.both_ways:
        return f"Lever {rule.lever} is reversed, and locks {lever} both ways{when}."
    if lever == rule.lever:
        return _unmet(rule, state, when)
    if lever in rule.normal:
        return f"Lever {rule.lever} is reversed, and locks {lever} normal{when}."
    if lever in rule.reversed:
        return (
            f"Lever {rule.lever} is released by {lever}{when}, "
            f"so it back-locks {lever} while it is reversed."
        )
    if lever in rule.any_reversed:
        return (
            f"Lever {rule.lever} is released by {listed(rule.any_reversed, 'or')}{when}; "
            f"it is reversed, and {lever} is its only release."
        )
    return f"Moving {lever} would bring in a conditional lock. {_unmet(rule, state, when)}"


def _unmet(rule: Rule, state: int, when: str) -> str:
    sentences = []
    if still_normal := [each for each in rule.reversed if not is_reversed(state, each)]:
        sentences.append(
            f"Lever {rule.lever} is released by {listed(rule.reversed)}{when}; "
            f"{_stand(still_normal)} still normal."
        )
    if _lacks_any_release(rule, state):
        sentences.append(
            f"Lever {rule.lever} is released by {listed(rule.any_reversed, 'or')}{when}; "
            "none of them is reversed."
        )
    if out := [each for each in rule.normal if is_reversed(state, each)]:
        sentences.append(
            f"Lever {rule.lever} locks {listed(rule.normal)} normal{when}; {_stand(out)} reversed."
        )
    return " ".join(sentences)


def _wrongly_set(rule: Rule, state: int) -> list[int]:
    return [
        *(each for each in rule.reversed if position(state, each) == "normal"),
        *(each for each in rule.normal if position(state, each) == "reversed"),
        *(rule.any_reversed if _lacks_any_release(rule, state) else ()),
    ]


def _lacks_any_release(rule: Rule, state: int) -> bool:
    return bool(rule.any_reversed) and not any(is_reversed(state, n) for n in rule.any_reversed)


def _when(rule: Rule) -> str:
    conditions = [f"{_stand([each])} normal" for each in rule.when_normal]
    conditions += [f"{_stand([each])} reversed" for each in rule.when_reversed]
    return f" when {listed(conditions)}" if conditions else ""


def _stand(levers: list[int]) -> str:
    return f"{listed(levers)} {'is' if len(levers) == 1 else 'are'}"
