"""A user can see how a file was read, and change it."""

import io

import pytest
from openpyxl import Workbook

from railtrainer.imports.reading.mapping import Choices, column_letter, read_mapped
from railtrainer.imports.reading.tables import read_table
from railtrainer.imports.uploads import posted_choices

COLUMNS = {
    "name": ("Name",),
    "town": ("Town",),
    "born": ("Year born",),
    "left": ("Year left",),
    "stay_min": ("Stay", "Stay min"),
    "stay_s": ("Stay s",),
}


def reader(data, mapping):
    return read_table(data, COLUMNS, lambda found: "name" in found, "Name them.", mapping=mapping)


def read(data, **choices):
    return read_mapped(data.encode() if isinstance(data, str) else data, reader, Choices(**choices))


def cells(data, **choices):
    return [dict(row.cells) for row in read(data, **choices).result().rows]


def test_each_column_is_shown_with_what_it_was_taken_for():
    outcome = read("A title\nName,Pet,,Town\nAl,Cat,x,Ely")
    assert outcome.found.heading_row == 2
    assert [(c.letter, c.heading, c.example, c.meaning) for c in outcome.found.columns] == [
        ("A", "Name", "Al", "name"),
        ("B", "Pet", "Cat", ""),
        ("C", "", "x", ""),
        ("D", "Town", "Ely", "town"),
    ]
    assert (outcome.content.unused, outcome.content.unnamed) == (["Pet"], {"C": "x"})


def test_a_file_that_is_refused_is_shown_with_its_likely_headings():
    outcome = read("A title\nWho;Where\nAl;Ely")
    assert "No row of headings" in str(outcome.error)
    assert [each.heading for each in outcome.found.columns] == ["Who", "Where"]


@pytest.mark.parametrize("columns", [{"A": "name", "B": "town"}, {"who": "name", "Where": "town"}])
def test_a_column_is_chosen_by_its_letter_or_its_heading(columns):
    assert cells("A title\nWho;Where\nAl;Ely", columns=columns) == [{"name": "Al", "town": "Ely"}]


def test_a_chosen_column_takes_the_place_of_the_one_with_that_heading():
    assert cells("Name,Who\nx,Al", columns={"B": "name"}) == [{"name": "Al"}]


def test_a_column_that_is_left_out_by_choice_is_no_warning():
    table = read("Name,Town,\nAl,Ely,x", columns={"B": "none", "C": "none"}).result()
    assert (table.about_unused(), table.rows[0].cells) == ([], {"name": "Al"})


def test_a_table_with_no_headings_keeps_its_first_row():
    assert cells("1;Al\n2;Bo", heading_row=0, columns={"B": "name"}) == [
        {"name": "Al"},
        {"name": "Bo"},
    ]


def test_headings_on_two_rows_are_joined():
    assert cells("Name,Year,,Stay\n,born,left,s\nAl,1,2,3") == [
        {"name": "Al", "born": "1", "left": "2", "stay_s": "3"}
    ]


def test_a_sheet_is_chosen_by_its_name_or_number_and_the_others_are_mentioned():
    book, saved = Workbook(), io.BytesIO()
    for sheet, name in ((book.active, "Al"), (book.create_sheet("Spring"), "Bo")):
        sheet.append(["Name"])
        sheet.append([name])
    book.save(saved)
    assert "has others" in read(saved.getvalue()).content.warnings[0]
    assert cells(saved.getvalue(), sheet="spring") == cells(saved.getvalue(), sheet="2")
    assert cells(saved.getvalue(), sheet="2") == [{"name": "Bo"}]
    assert "Spring" in str(read(saved.getvalue(), sheet="Winter").error)


def test_every_encoding_is_offered_with_a_word_and_can_be_chosen():
    data = "Name\nPeña".encode("cp1252")
    assert read(data).found.encodings["cp1250"] == "Peńa"
    table = read(data, encoding="Windows-1250").result()
    assert (table.rows[0]["name"], table.warnings) == ("Peńa", [])


@pytest.mark.parametrize(
    ("choices", "cause"),
    [
        ({"encoding": "morse"}, "no encoding 'morse'"),
        ({"encoding": "rot13"}, "no encoding 'rot13'"),
        ({"encoding": "ascii"}, "not ascii"),
        ({"heading_row": 9}, "Row 9 is empty"),
        ({"columns": {"A": "age"}}, "cannot be taken for 'age'"),
        ({"columns": {"Pet": "town"}}, "no column 'Pet'"),
    ],
)
def test_a_choice_that_cannot_be_followed_is_refused_with_its_cause(choices, cause):
    assert cause in str(read("Name\nZoë", **choices).error)


def test_columns_that_were_chosen_for_another_row_or_sheet_are_forgotten():
    posted = {"map_row": "2", "map_shown_row": "2", "map_column_B": "name", "map_column_C": ""}
    assert posted_choices(posted) == Choices(heading_row=2, columns={"B": "name"})
    assert posted_choices(posted | {"map_row": "3"}) == Choices(heading_row=3)
    moved = posted | {"map_sheet": "B", "map_shown_sheet": "A"}
    assert posted_choices(moved) == Choices(sheet="B")


def test_columns_are_lettered_as_in_a_spreadsheet():
    assert [column_letter(n) for n in (0, 25, 26, 499)] == ["A", "Z", "AA", "SF"]
