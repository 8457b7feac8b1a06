import csv
import io

import pytest
from hypothesis import given
from openpyxl import Workbook

from railtrainer.imports.locking_table.reader import read_locking_table
from railtrainer.imports.reading.mapping import Choices, FileMapping
from simulators.kernel.errors import InputError
from simulators.lever_frame.frames import FRAMES
from simulators.lever_frame.interlocking.notation import HEADINGS, rows
from simulators.lever_frame.interlocking.table import Rule
from tests.simulators.lever_frame.brute_force import LEVERS, distances, may_move, tables

BRITISH = "No,Type,Released by,Locks normal,Locks both ways\n"
AMERICAN = "Lever,Type,When,Locks\n"
OTHERS = "".join(f"{n},points\n" for n in range(2, 13))


def read(text, **choices):
    return read_locking_table(text.encode(), mapping=FileMapping(Choices(**choices)))


def as_csv(table, form):
    text = io.StringIO()
    csv.writer(text).writerows([HEADINGS[form], *rows(table, form)])
    return text.getvalue()


@pytest.mark.parametrize(
    ("cell", "rules"),
    [
        *(
            (cell, [Rule(1, reversed=(2, 3, 10))])
            for cell in ("2, 3, 10", "2 3 10", "2;3 & 10", "2.3.10", "2. 3. 10.", "2R 3 r and 10R")
        ),
        ("\N{FULLWIDTH DIGIT TWO}", [Rule(1, reversed=(2,))]),
        ("2.0", [Rule(1, reversed=(2,))]),
        ("nil", []),
        ("2 OR 3", [Rule(1, any_reversed=(2, 3))]),
        ("4, (3 w 2R)", [Rule(1, reversed=(4,)), Rule(1, reversed=(3,), when_reversed=(2,))]),
        ("3 when 2 normal", [Rule(1, reversed=(3,), when_normal=(2,))]),
        (
            "[3 W 2N or 4R]",
            [Rule(1, (), (3,), when_normal=(2,)), Rule(1, (), (3,), when_reversed=(4,))],
        ),
    ],
)
def test_a_british_cell_is_read_as_people_type_it(cell, rules):
    assert list(read(f'{BRITISH}1,signal,"{cell}"\n{OTHERS}')[0].rules) == rules


@pytest.mark.parametrize("cell", ["2N 3R 4B", "2n,3r;4b", "2 N 3-R 4 both ways", "2N3R4B"])
@pytest.mark.parametrize("start", [",", "1,signal", "ditto,"])
def test_an_american_row_continues_the_one_above(cell, start):
    table, warnings = read(f'{AMERICAN}1,signal,,7R\n{start},5N 6R,"{cell}"\n{OTHERS}')
    assert table.rules == (Rule(1, reversed=(7,)), Rule(1, (2,), (3,), (4,), (), (5,), (6,)))
    assert warnings == []


def test_an_american_table_needs_no_when_column():
    assert read("Lever,Locks\n1,2R 3N\n2\n3\n")[0].rules == (Rule(1, normal=(3,), reversed=(2,)),)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"{BRITISH}1,signal,,40\n{OTHERS}", "Row 2, column “Locks normal”: .*no lever 40"),
        (f"{BRITISH}1,signal,1\n", "Row 2, column “Released by”: .*itself"),
        (f"{BRITISH}1,signal,3.1\n{OTHERS}", "“3.1” is not a lever number"),
        (f"{BRITISH}1,signal,3-5\n{OTHERS}", "“3-5” is not a lever number"),
        (f"{BRITISH}1,signal,\N{CIRCLED DIGIT THREE}\n{OTHERS}", "is not a lever number"),
        (f"{BRITISH}1,signal,,3R\n{OTHERS}", "“3r” is not a lever number"),
        (f"{BRITISH}1,signal,(3 w 2R\n{OTHERS}", "brackets do not pair up"),
        (f"{BRITISH}1,signal,(3 w 2)\n{OTHERS}", "must give each lever with N or R"),
        (f'{BRITISH}1,signal,"3, 4 w 2R"\n{OTHERS}', "not clear which levers the condition is for"),
        (f"{BRITISH}1,signal,,2 or 3\n{OTHERS}", "only under “Released by”"),
        (f"{BRITISH}1,signal\n1,points\n", "Row 3, column “No”: lever 1 is listed twice"),
        (f"{BRITISH}1,teapot\n", "Row 2, column “Type”"),
        (f"{AMERICAN}1,signal,,2N\n,,99R,3N\n{OTHERS}", "Row 3, column “When”: .*no lever 99"),
        (f"{AMERICAN}1,signal,,2\n{OTHERS}", "Row 2, column “Locks”: .*N, R or B after it"),
        (f"{AMERICAN}1,signal,2B,3N\n{OTHERS}", "column “When”: .*N or R after it"),
        (f"{AMERICAN}1,signal,2N,\n{OTHERS}", "has a condition, but locks nothing"),
        (f"{AMERICAN}1,signal\n,points,,2N\n{OTHERS}", "Row 3, column “Lever”"),
        (f"{BRITISH}1,signal\n,signal,2\n{OTHERS}", "Row 3, column “No”"),
        (f"{BRITISH}1,signal,3 w {'2R or ' * 100}4R\n{OTHERS}", "100 alternatives at most"),
        (f"{BRITISH}1,signal,2 + 3 or 4\n{OTHERS}", "Row 2, column “Released by”: .*Add brackets"),
        (f"{AMERICAN}1,signal,2R 3N or 4R,5N\n{OTHERS}", "column “When”: .*Add brackets"),
        (f"{AMERICAN}1,signal,,2R 3R or 4R\n{OTHERS}", "column “Locks”: .*Add brackets"),
        (f"{AMERICAN}1,signal,,2N or 4R\n{OTHERS}", "only levers that must be reversed"),
        (f"{AMERICAN}1,signal,,(2N w 4R)\n{OTHERS}", "has no “w”"),
        ("No,When,Released by\n1\n", "Keep to one form"),
        ("No,Locks,Locks reversed\n1\n", "“Locks reversed” looks like locking"),
        (BRITISH + "".join(f"{n}\n" for n in range(1, 252)), "Row 252, .*250 levers at most"),
        (BRITISH, "no levers"),
    ],
)
def test_what_cannot_be_read_is_named(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_doubtful_things_are_warned_of():
    table, warnings = read("No,Description,Released by,Releases\n1,Home,2,\n2,F.P.L.,,3\n3,,,\n")
    assert [lever.type for lever in table.levers] == ["signal", "lock", "signal"]
    assert len(warnings) == 3
    assert "No type is given for 3" in warnings[0]
    assert "2 is said to release 3" in warnings[1]
    assert "1 is released by 2, but is not listed" in warnings[2]


def test_a_workbook_with_a_title_and_numbers_for_cells_is_read():
    book, content = Workbook(), io.BytesIO()
    for row in (["Sample Box"], [], ["NO.", "Locks Normal"], [1, 2], [], [2.0, None]):
        book.active.append(row)
    book.save(content)
    table, _ = read_locking_table(content.getvalue())
    assert (table.name, table.rules) == ("Sample Box", (Rule(1, normal=(2,)),))


@pytest.mark.parametrize("form", HEADINGS)
@given(table=tables)
def test_a_table_written_in_either_form_reads_back_to_the_same_moves(form, table):
    again, warnings = read(as_csv(table, form))
    assert (again.levers, warnings) == (table.levers, [])
    for out in distances(table):
        assert all(may_move(again, out, n) == may_move(table, out, n) for n in LEVERS)


def test_the_station_reads_back_as_it_was_written():
    table = FRAMES["marlbrook"].table
    assert read(as_csv(table, "british"))[0].rules == table.rules


def test_an_american_table_takes_brackets_in_both_columns():
    table, _ = read(f"{AMERICAN}1,signal,(2R 3N) or 4R,5N (6R or 7R)\n{OTHERS}")
    assert table.rules == (
        Rule(1, (5,), when_normal=(3,), when_reversed=(2,)),
        Rule(1, any_reversed=(6, 7), when_normal=(3,), when_reversed=(2,)),
        Rule(1, (5,), when_reversed=(4,)),
        Rule(1, any_reversed=(6, 7), when_reversed=(4,)),
    )


def test_releases_needs_no_brackets_as_it_adds_no_locking():
    text = "No,Type,Released by,Releases\n1,lock,,2 3 or 4\n2,red,1\n3,red,1\n4,red,1\n"
    assert read(text)[1] == []


@pytest.mark.parametrize("cell", ["3", "(3 when 2 reversed)", "3N", "nil"])
@pytest.mark.parametrize(
    "text",
    ["No,Type,,Released by\n1,red,{},2\n", "No,Type,Released by,\n1,red,2,{}\n"],
)
def test_a_column_with_no_heading_that_may_be_locking_is_asked_about(text, cell):
    with pytest.raises(InputError, match=r"Column [CD] has no heading, and it may hold locking"):
        read(text.format(cell) + OTHERS)


def test_the_user_says_what_a_column_with_no_heading_holds():
    text = f"No,Type,,Released by\n1,red,3,2\n{OTHERS}"
    table, warnings = read(text, columns={"C": "locks_both_ways"})
    assert (table.rules, warnings) == ((Rule(1, reversed=(2,)), Rule(1, both_ways=(3,))), [])
    assert read(text, columns={"C": "none"})[0].rules == (Rule(1, reversed=(2,)),)


def test_remarks_and_row_numbers_with_no_heading_are_only_warned_of():
    table, warnings = read(",No,Type,Locks,,Block\n0,1,red,2,Renewed in 1962,Yes\n1,2,black\n")
    assert table.rules == (Rule(1, normal=(2,)),)
    assert [each[:20] for each in warnings] == [
        "Column A has no head",
        "Column E has no head",
        "The column “Block” w",
    ]


@pytest.mark.parametrize(
    "headings",
    [
        "No,Type,Released by,Locks,\n,,,Normal,Both ways\n",
        "No,Type,Released by,Locks,Locks\n,,,N,B/W\n",
        "Sample Box\nLever,,Released,Locks,\nNo.,Type,by,in normal position,either way\n",
        ",,Locking,,\nNo,Type,Released by,Locks normal,Locks both ways\n",
    ],
)
def test_headings_on_two_rows_are_read(headings):
    table, warnings = read(f"{headings}1,signal,2,3,4\n{OTHERS}")
    assert table.rules == (Rule(1, reversed=(2,)), Rule(1, normal=(3,)), Rule(1, both_ways=(4,)))
    assert warnings == []


def test_an_unknown_heading_under_locks_is_not_passed_over():
    with pytest.raises(InputError, match="“Locks Sideways” looks like locking"):
        read(f"No,Type,Locks,,\n,,Normal,Both ways,Sideways\n1,signal,2,3,4\n{OTHERS}")


def test_a_table_in_another_language_is_read_once_its_columns_are_named():
    text = "Hebel;Verschluss\n1;2R 3N\n2;\n3;\n"
    table, _ = read(text, columns={"Hebel": "number", "B": "locks_normal"})
    assert table.rules == (Rule(1, normal=(3,), reversed=(2,)),)
