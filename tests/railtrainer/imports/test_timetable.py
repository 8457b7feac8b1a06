import io
import json
from datetime import datetime, time, timedelta

import pytest
from django.core.management import CommandError, call_command
from openpyxl import Workbook

from railtrainer.imports.timetable.cells import platform_name, stay_seconds, time_of_day
from railtrainer.imports.timetable.files import import_timetable
from simulators.kernel.errors import InputError
from simulators.station.trains.timetable import Train, clashes, full_time

HEADINGS = "Number,Direction,Platform,Arrival,Stay\n"


def read(text):
    return import_timetable(text.encode())


@pytest.mark.parametrize(
    ("expected", "spellings"),
    {
        "09:05:00": ["9:05", "09.05", "0905", "905", "9h05", "9 : 05", "9:05 a.m.", "0905 hrs"],
        "21:05:30": ["21:05:30", "9:05:30 PM", "21.05.30", "21:05:30.000"],
        "00:10:00": ["12:10 am", "0.10", "0010"],
        "12:00:00": ["12 pm", "noon", "12h", "0.500"],
        "24:55:00": ["24:55", "0:55 +1", "1 day, 0:55:00", "1.038194444"],
    }.items(),
)
def test_times_as_people_write_them(expected, spellings):
    assert {full_time(time_of_day(each)) for each in spellings} == {expected}


@pytest.mark.parametrize("text", ["10.5", "10", "10:60", "13:00 am", "48:00", "soon", "-1:00", ""])
def test_a_doubtful_time_is_refused(text):
    with pytest.raises(InputError):
        time_of_day(text)


@pytest.mark.parametrize(
    ("expected", "spellings"),
    {
        150: ["2.5", "2,5", "150 s", "2 min 30 sec", "0:02:30", "2'30\"", "2.5e0"],
        180: ["3", "03min", "3 Minutes", "3 min."],
        0: ["0", "00min", "Non-Stop", "pass", "-", "00min (non-stop)", "00:00"],
    }.items(),
)
def test_stays_as_people_write_them(expected, spellings):
    assert {stay_seconds(each) for each in spellings} == {expected}


@pytest.mark.parametrize("text", ["3:00", "-3", "1.500", "NaN", "about 3", "25 h", "0.002", "?"])
def test_a_doubtful_stay_is_refused(text):
    with pytest.raises(InputError):
        stay_seconds(text)


def test_one_platform_has_one_name():
    assert {platform_name(each) for each in ("3", "03", "3.0", "Platform 3", "PF3")} == {"3"}
    assert [platform_name(each) for each in ("3a", "Bay", "0")] == ["3A", "Bay", "0"]


def test_a_typed_sheet_takes_directions_from_numbers_and_stays_from_departures():
    imported = read(
        "Hill line\n\nNo.;Train No;Train;PF;Arr;Dep\n"
        "1;12 Dn;Night Mail;2;23.58;0.03\n2;7up;Flyer;1;6:15 pm;pass\nEvening trains\n"
    )
    assert imported.title == "Hill line"
    assert imported.trains == (
        Train("7up", "up", "1", "18:15:00", 0, "Flyer"),
        Train("12 Dn", "down", "2", "23:58:00", 300, "Night Mail"),
    )
    assert imported.warnings == ["Row 6 is not a train, and was skipped."]


def test_a_workbooks_own_times_and_numbers_are_read():
    book = Workbook()
    book.active.append(HEADINGS.strip().split(","))
    book.active.append([101, "Up", 1, time(8, 5), time(0, 2)])
    book.active.append([102, "Dn", 2.0, timedelta(hours=24, minutes=55), 1.5])
    book.active.append([103, "Dn", 2.0, 1 + 1 / 24, 0])
    book.active["D4"].number_format = "h:mm"
    content = io.BytesIO()
    book.save(content)
    assert import_timetable(content.getvalue()).trains == (
        Train("101", "up", "1", "08:05:00", 120),
        Train("102", "down", "2", "24:55:00", 90),
        Train("103", "down", "2", "25:00:00", 0),
    )


def test_dated_times_run_on_past_midnight():
    late, early = datetime.fromisoformat("2025-03-02 00:10"), "2025-03-01T23:50"
    trains = read(f"{HEADINGS}a,up,1,{late},1\nb,up,1,{early},1\n").trains
    assert [(each.number, each.arrival) for each in trains] == [
        ("b", "23:50:00"),
        ("a", "24:10:00"),
    ]


def test_missing_platforms_are_allotted_without_a_clash_and_that_is_said():
    imported = read(
        HEADINGS + "a,up,1,10:00,9\nb,up,,10:02,9\nc,up,TBC,10:04,1\nd,up,-,10:20,1\ne,dn,,10:00,1"
    )
    assert {t.number: t.platform for t in imported.trains} == dict(
        zip("abcde", "12324", strict=True)
    )
    assert list(clashes(imported.trains)) == []
    assert imported.warnings == ["Platforms were allotted to 4 trains that had none."]


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("", "no trains"),
        ("a,up,1,25:61,1", "Row 2, column “Arrival”: “25:61” is not a time"),
        ("a,left,1,10:00,1", "Row 2, column “Direction”: “left” is neither"),
        ("a,,1,10:00,1", "nothing says whether a is up or down"),
        ("a,up,1,10:00,", "column “Stay”: this is empty"),
        ("a,up,#REF!,10:00,1", "column “Platform”"),
        (",up,1,10:00,1", "the number is missing"),
        ("a", "Row 2, column “Arrival”: the time is missing"),
        ("a,up,1,10:00,1\na,up,2,11:00,1", "Row 3, column “Number”: a is also in row 2"),
        ("a,up,1,01/02/2025 23:50,1\nb,up,1,02/02/2025 00:10,1", "either way round"),
        ("\n".join(f"t{n},up,{n},10:00,1" for n in range(31)), "limit of 30"),
        ("\n".join(f"t{n},up,1,10:00,1" for n in range(2001)), "limit of 2,000 trains"),
    ],
    ids=lambda value: value[:30],
)
def test_a_bad_row_is_named(rows, cause):
    with pytest.raises(InputError, match=cause):
        read(HEADINGS + rows)


@pytest.mark.parametrize(("cells", "cause"), [("10:05,3", "not agree"), ("9:58,", "is before")])
def test_a_departure_must_fit_the_arrival_and_the_stay(cells, cause):
    with pytest.raises(InputError, match=cause):
        read(f"Number,Arrival,Departure,Stay\n1up,10:00,{cells}")


def test_clashes_are_overlaps_tight_turnrounds_and_close_followers():
    rows = "a,up,1,10:00,10\nb,dn,1,10:02,1\nc,dn,1,10:11,1\nd,dn,2,10:11:30,1\ne,up,1,10:13:30,1"
    found = [(each.train, each.other) for each in clashes(read(HEADINGS + rows).trains)]
    assert found == [("b", "a"), ("c", "a"), ("d", "c")]


def test_validate_and_simulate_use_the_same_reader(tmp_path, capsys):
    (tmp_path / "t.csv").write_text("Train No;PF;Time;Halt\n5up;2;7.15;non-stop\n")
    call_command("validate", "timetable", str(tmp_path / "t.csv"), "--json")
    assert json.loads(capsys.readouterr().out)["trains"] == [
        {
            "number": "5up",
            "name": "",
            "direction": "up",
            "platform": "2",
            "arrival": "07:15:00",
            "stops": False,
            "stay_s": 0,
        }
    ]
    script = [{"at": 5, "do": "sensor", "name": "arrival_up"}]
    request = {"simulator": "station", "scenario": {"timetable": "t.csv"}, "script": script}
    (tmp_path / "s.json").write_text(json.dumps(request))
    call_command("simulate", str(tmp_path / "s.json"))
    assert json.loads(capsys.readouterr().out)["panel"]["platform_2"] == "5up"
    with pytest.raises(CommandError, match="Cannot read the file"):
        call_command("validate", "timetable", str(tmp_path / "none.csv"))


@pytest.mark.parametrize("nothing", ["00:00:00", "0:00", "12:00 AM", "--", "-", "\u2014", "N/A"])
def test_a_train_that_starts_or_ends_here_stops_briefly(nothing):
    imported = read(f"Number,Arrival,Departure\n1up,{nothing},14:15\n2dn,16:40,{nothing}\n")
    times = [(each.arrival, each.stay_s) for each in imported.trains]
    assert times == [("14:14:30", 30), ("16:40:00", 30)]
    assert "For 1 train, the journey starts here" in imported.warnings[0]
    assert "For 1 train, the journey ends here" in imported.warnings[1]


@pytest.mark.parametrize(
    ("cells", "arrival", "stay_s"),
    [
        ("00:00:00,00:05:00,", "00:00:00", 300),
        ("23:56,00:00,", "23:56:00", 240),
        ("00:00,02:00,120", "00:00:00", 7200),
        ("22:00,24:00,", "22:00:00", 7200),
        ("Source,9:15,10", "09:05:00", 600),
        ("00:00,9:15,0", "09:14:30", 30),
        ("9:15,Ends here,--", "09:15:00", 30),
        ("--,9:15,non-stop", "09:15:00", 0),
        ("9:15,pass,", "09:15:00", 0),
    ],
)
def test_a_real_midnight_and_a_real_pass_are_told_from_the_ends_of_journeys(cells, arrival, stay_s):
    [train] = read(f"Number,Arrival,Departure,Stay\n1up,{cells}\n").trains
    assert (train.arrival, train.stay_s) == (arrival, stay_s)


def test_a_midnight_that_could_be_no_time_is_pointed_out():
    assert "read as midnight" in read("Number,Arr,Dep\n1up,00:00,00:40\n").warnings[0]


def test_no_column_is_left_out_in_silence():
    imported = read(
        "ID,Number,Train,Name,PF,Arrival,Stay,,Crew\nk7,1up,EMU,Local,1,9:00,1,late,Al\n"
    )
    assert [each.split(" was")[0].split(",")[0] for each in imported.warnings] == [
        "Column H has no heading",
        "The column “Crew”",
        "The column “Train”",
        "The column “ID”",
    ]
