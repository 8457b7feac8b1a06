import json

import pytest
from django.core.management import call_command

from railtrainer.imports.reading.mapping import Choices, FileMapping
from railtrainer.imports.timetable import long_lists
from railtrainer.imports.timetable.files import import_timetable, scenario_timetable
from simulators.kernel.errors import InputError
from tests.railtrainer.imports.feeds import NATIONAL_LIST

HEADINGS, *ROWS = NATIONAL_LIST.splitlines(True)
AT_MILL_ROAD = [
    ("00711", "up", "00:00:00", 120),
    ("00801", "down", "00:19:30", 30),
    ("00712", "down", "07:20:00", 30),
    ("00802", "up", "23:55:00", 30),
]


def read(text, station="Mill Road", **choices):
    return import_timetable(text.encode(), station, mapping=FileMapping(Choices(**choices)))


def outline(imported):
    return [(t.number, t.direction, t.arrival, t.stay_s) for t in imported.trains]


@pytest.mark.parametrize("station", ["Mill Road", "MRD", "mrd", "mill", "MILL ROAD (MRD)"])
def test_a_station_is_picked_by_its_name_or_its_code(station):
    assert outline(read(NATIONAL_LIST, station)) == AT_MILL_ROAD


def test_all_that_was_left_out_or_guessed_is_said():
    said = " ".join(read(NATIONAL_LIST + "'00999',STRAY,1,,,10:00,10:01\n").warnings)
    for part in (
        "The column “Distance” was not used.",
        "Only the 4 rows for MILL ROAD",
        "Row 14 was skipped, because the station or the train is missing.",
        "a guess. Trains that go towards NEWTOWN (NTH) were taken as up.",
        "For 1 train, the journey starts here",
        "For 1 train, the journey ends here",
    ):
        assert part in said


@pytest.mark.parametrize(
    ("station", "cause"),
    [
        (None, "Choose a station. The list has “LAKESIDE”, “MILL ROAD”"),
        ("Newtown", r"“NEWTOWN \(NTH\), next to MILL ROAD” or “NEWTOWN \(NTS\), next to LAKESIDE”"),
        ("Lakside", "Did you mean “LAKESIDE”"),
    ],
)
def test_a_station_that_is_not_clear_is_asked_for(station, cause):
    with pytest.raises(InputError, match=cause):
        read(NATIONAL_LIST, station)


def test_stations_with_one_name_keep_their_own_trains():
    assert [each.number for each in read(NATIONAL_LIST, "NTS").trains] == ["00950"]


@pytest.mark.parametrize("columns", [{}, {"islno": "none"}], ids=["by sequence", "by time"])
@pytest.mark.parametrize("key", [lambda row: row.split(",")[3], lambda row: row.split(",")[0]])
def test_the_order_of_the_rows_does_not_change_which_trains_are_opposite(columns, key):
    rows = sorted(ROWS, key=key)[::-1]
    mail, shuttle, back, last = read(HEADINGS + "".join(rows), columns=columns).trains
    assert mail.direction == last.direction != shuttle.direction == back.direction
    assert [each.stay_s for each in (mail, shuttle, back, last)] == [120, 30, 30, 30]


def test_a_typed_list_with_numbers_on_first_rows_passes_and_a_direction_of_its_own():
    imported = read(
        "Train,Station,Arr,Dep\n5 Dn,Port,Source,8:00\n,Mill Road,8:30,8:32\n,Hill,9:00,\n"
        "6,Hill,,10:00\n,Mill Road,--,10:20\n,Port,10:50,--\n"
        "7,Hill,,11:00\n,Mill Road,None,None\n,Port,11:50,--\n"
    )
    assert outline(imported) == [("5 Dn", "down", "08:30:00", 120), ("6", "up", "10:20:00", 0)]
    assert "Row 9 was skipped, because no time is given." in imported.warnings


def test_whole_numbers_may_be_written_as_decimals():
    rows = "7.0,2.0,Mill Road,23:00,00:00\n7.0,1.0,Port,00:00,8:00\n"
    assert outline(read("Train,Seq,Station,Arr,Dep\n" + rows)) == [("7", "up", "23:00:00", 30)]


def test_a_train_that_calls_twice_is_two_trains():
    rows = "1,Mill Road,--,8:00\n1,Port,8:30,8:40\n1,Mill Road,9:10,--\n"
    first, second = read("Train,Station,Arr,Dep\n" + rows).trains
    assert (first.number, second.number) == ("1", "1/2")
    assert first.direction != second.direction


def test_a_sheet_with_each_train_once_is_read_whole_unless_a_station_is_chosen():
    text = "Number,Station,Arrival,Stay\n1up,Port,8:00,1\n2dn,Hill,9:00,1\n"
    assert len(read(text, None).trains) == 2
    assert "name 2 stations" in read(text, None).warnings[0]
    assert [each.number for each in read(text, "Hill").trains] == ["2dn"]


def test_a_note_in_the_column_of_stations_is_not_a_station():
    imported = read("Station,Number,Arrival,Stay\nPort,1up,8:00,1\nPrinted in May\n", None)
    assert (imported.title, len(imported.trains)) == ("Port", 1)
    assert "Row 3 is not a train, and was skipped." in imported.warnings


def long_list(separator=","):
    filler = (f"{n // 2},X,{n % 2},F{n % 50},FAR {n % 50},8:00,8:01,1\n" for n in range(20_000))
    return f"All trains\n{HEADINGS}{''.join(filler)}{HEADINGS}{''.join(ROWS)}".replace(
        ",", separator
    )


@pytest.mark.parametrize("separator", ",;")
def test_a_list_may_be_longer_than_other_tables(separator):
    imported = read(long_list(separator) + separator.join("123456789"))
    assert outline(imported) == AT_MILL_ROAD
    assert "Row 20016 was skipped, because there are more cells" in imported.warnings[0]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("'07:20:00',", "soon,", "Row 20008, column “Arrival time”"),
        ("PORT MAIL,2", '"PORT MAIL,2', "Row 20008 opens a quotation mark"),
        ("station Code,Station Name", "A,B", "over the limit of 20,000 rows"),
    ],
)
def test_a_long_list_is_refused_with_the_cause(old, new, cause):
    with pytest.raises(InputError, match=cause):
        read(long_list().replace(old, new))


@pytest.mark.parametrize("limit", ["LARGEST_LIST_BYTES", "MOST_LIST_ROWS"])
def test_each_limit_of_a_long_list_refuses(monkeypatch, limit):
    monkeypatch.setattr(long_lists, limit, 500)
    with pytest.raises(InputError, match="over the limit"):
        read(long_list())


def test_a_scenario_is_told_how_to_use_a_list():
    with pytest.raises(InputError, match="Import it on the Timetables page"):
        scenario_timetable(NATIONAL_LIST.encode())


def test_validate_takes_the_station_and_what_a_column_means(tmp_path, capsys):
    (tmp_path / "all.csv").write_text(NATIONAL_LIST.replace("Arrival time", "Ankunft"))
    options = ["--station", "mrd", "--column", "Ankunft=arrival", "--json"]
    call_command("validate", "timetable", str(tmp_path / "all.csv"), *options)
    report = json.loads(capsys.readouterr().out)
    assert [each["arrival"] for each in report["trains"]] == [each[2] for each in AT_MILL_ROAD]
