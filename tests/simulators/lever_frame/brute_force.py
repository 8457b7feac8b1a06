"""Random six-lever tables, and the locking rule worked out the slow way."""

from hypothesis import strategies as st

from simulators.lever_frame.frames import FRAMES
from simulators.lever_frame.interlocking.table import Lever, LockingTable, Rule

LEVERS = range(1, 7)


@st.composite
def rules(draw):
    lever = draw(st.sampled_from(LEVERS))
    some = st.lists(st.sampled_from([n for n in LEVERS if n != lever]), max_size=2, unique=True)
    fields = ["normal", "reversed", "both_ways", "any_reversed", "when_normal", "when_reversed"]
    chosen = draw(st.lists(st.sampled_from(fields), min_size=1, max_size=3, unique=True))
    return Rule(lever, **{name: tuple(draw(some)) for name in chosen})


tables = st.one_of(
    st.sampled_from([FRAMES[name].table for name in ("shunt-neck", "shunt-neck-model")]),
    st.lists(rules(), max_size=6).map(
        lambda some: LockingTable(tuple(Lever(n) for n in LEVERS), tuple(some))
    ),
)


# The rule again, over sets and straight from its wording, as a check on the product's bit masks.
def is_active(rule, out):
    return {rule.lever, *rule.when_reversed} <= out and not out & set(rule.when_normal)


def is_legal(table, out):
    return all(
        not out & set(rule.normal)
        and set(rule.reversed) <= out
        and (not rule.any_reversed or out & set(rule.any_reversed))
        for rule in table.rules
        if is_active(rule, out)
    )


def may_move(table, out, lever):
    held = any(is_active(rule, out) and lever in rule.both_ways for rule in table.rules)
    return not held and is_legal(table, out ^ {lever})


def distances(table, start=frozenset(), fixed=None):
    found = {start: 0}
    queue = [start]
    for out in queue:
        for lever in LEVERS:
            if lever != fixed and may_move(table, out, lever) and out ^ {lever} not in found:
                found[out ^ {lever}] = found[out] + 1
                queue.append(out ^ {lever})
    return found
