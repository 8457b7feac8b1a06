from itertools import product

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from simulators.kernel.errors import InputError
from simulators.lever_frame.interlocking.cells import british_rules
from simulators.lever_frame.interlocking.notation import british_entries, cell_text
from simulators.lever_frame.interlocking.table import Lever, LockingTable, Rule
from tests.simulators.lever_frame.brute_force import is_legal

LEVERS = range(1, 31)


def read(cell, column="released_by"):
    return british_rules(30, column, cell, LEVERS)


def table_of(cell, column="released_by"):
    return LockingTable(tuple(map(Lever, LEVERS)), tuple(read(cell, column)))


def written(cell, lever=30, column="released_by"):
    return cell_text(british_entries(table_of(cell))[lever][column])


@pytest.mark.parametrize(
    "both", [" and ", " AND ", ", ", ",", ";", " & ", "&&", "+", " ", "\n", ". "]
)
@pytest.mark.parametrize("either", [" or ", " OR ", "or", "|", " || ", " and/or ", ", or "])
def test_and_with_or_needs_brackets_in_every_spelling(both, either):
    for cell in (f"4{both}5{either}6", f"4{either}5{both}6", f"7, (4{both}5{either}6)"):
        with pytest.raises(InputError, match="Add brackets"):
            read(cell)
    with pytest.raises(InputError, match="Add brackets"):
        read(f"(3 w 4R{both}5N {either} 6R)", "locks_normal")
    assert read(f"(4{both}5){either}6") == [Rule(30, any_reversed=(n, 6)) for n in (4, 5)]
    assert read(f"4{both}(5{either}6)") == [Rule(30, reversed=(4,)), Rule(30, any_reversed=(5, 6))]


def test_the_question_shows_both_meanings_with_the_levers_of_the_cell():
    with pytest.raises(InputError) as refusal:
        read("7, 8 or 9 & 12")
    assert "“(7 and 8) or (9 and 12)” or “7 and (8 or 9) and 12”" in str(refusal.value)


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ("(3 w 2R), 4 or 5", "Add brackets"),
        ("1.2.3 or 4", "Add brackets"),
        ("3 and 4 w 2R", "not clear which levers"),
        ("3 or 4 w 2R", "not clear which levers"),
        ("(3 w 2R) or (4 w 2N)", "condition on one side of “or”"),
        ("(1, (3 w 2R)) or 4", "condition on one side of “or”"),
        ("3 w (2R w 4N)", "two conditions"),
        ("(3 w)", "with N or R"),
        ("() or 3", "nothing in it"),
        ("3 or", "a lever on each side"),
        (")3(", "do not pair up"),
        ("(" * 6 + "3" + ")" * 6, "5 deep at most"),
        ("(" * 4000 + "3" + ")" * 4000, "5 deep at most"),
        (" or ".join(["(1, 2)"] * 900), "100 alternatives at most"),
        ("3 w (" + "(1R or 2R) " * 7 + ")", "100 alternatives at most"),
    ],
    ids=lambda value: value[:30],
)
def test_what_is_unclear_or_past_a_limit_is_refused(cell, message):
    with pytest.raises(InputError, match=message):
        read(cell)


def test_brackets_of_any_shape_are_read_up_to_the_limit():
    assert read("{[(((either 3 or 4)))]}") == [Rule(30, any_reversed=(3, 4))]


def test_a_condition_takes_brackets_too():
    assert read("(3, 4) when ((1R and 2 normal) or 5R)", "locks_normal") == [
        Rule(30, (3, 4), when_normal=(2,), when_reversed=(1,)),
        Rule(30, (3, 4), when_reversed=(5,)),
    ]
    assert read("(4, (3 w 1R) w 2N)", "locks_normal") == [
        Rule(30, (4,), when_normal=(2,)),
        Rule(30, (3,), when_normal=(2,), when_reversed=(1,)),
    ]


@pytest.mark.parametrize(
    "cell",
    [
        "1 or 2",
        "(1 and 2) or 3",
        "(1 and 2 and 3) or (4 and 5) or 6",
        "7, (1 or 2), (3 or 4)",
        "7, ((1 and 2) or 3), (4 or 5 w 6N)",
        "((1 and 2) or 3 w 4R), ((1 and 2) or 3 w 5N)",
    ],
)
def test_brackets_are_written_as_they_were_typed(cell):
    assert written(cell) == cell


def test_a_lever_is_named_once_under_releases():
    assert written("(1 and 2) or 3", 3, "releases") == "30"


formulas = st.recursive(
    st.sampled_from("12345"),
    lambda parts: st.builds(
        lambda word, some: f"({f' {word} '.join(some)})",
        st.sampled_from(["and", "or"]),
        st.lists(parts, min_size=2, max_size=3),
    ),
    max_leaves=9,
)


@settings(max_examples=150)
@given(formulas)
def test_a_cell_and_its_export_mean_what_python_makes_of_the_same_words(formula):
    depths = [formula[:n].count("(") - formula[:n].count(")") for n in range(len(formula))]
    assume(max(depths) <= 5)
    table, again = table_of(formula), table_of(written(formula))
    assert again.rules == table.rules
    for pulled in product((False, True), repeat=5):
        words = formula.translate({ord(str(n)): str(out) for n, out in enumerate(pulled, 1)})
        out = {30, *(n for n, out in enumerate(pulled, 1) if out)}
        assert is_legal(table, out) == eval(words)
