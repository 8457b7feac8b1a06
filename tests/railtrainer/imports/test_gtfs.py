import pytest

from railtrainer.imports.reading.mapping import Choices, FileMapping
from railtrainer.imports.timetable.files import import_timetable
from railtrainer.imports.timetable.gtfs import feed as gtfs_feed
from simulators.kernel.errors import InputError
from simulators.station.trains.timetable import Train
from tests.railtrainer.imports.feeds import FILES, feed, zipped

MONDAY = "2025-03-03"
TIMES = FILES["stop_times"]


def trains(data, station="Mill Road", day=MONDAY):
    return import_timetable(data, station, day).trains


@pytest.mark.parametrize(
    "data",
    [
        feed(),
        feed("gtfs/"),
        feed(encoding="utf-8-sig"),
        feed(encoding="utf-16"),
        feed(stop_times=TIMES.replace(",", " , ").replace("\n", "\r\n\r\n")),
        zipped(readme="Open data", data__gtfs_zip=feed()),
        zipped(a_zip=zipped(b_zip=feed())),
    ],
    ids=["plain", "folder", "marked", "wide", "spaced", "inner zip", "two zips deep"],
)
@pytest.mark.parametrize("station", ["Mill Road", "mill road", "M", "M2", "Mill"])
def test_a_parent_stations_rail_calls_are_its_trains(data, station):
    assert trains(data, station) == (
        Train("101", "up", "1", "08:00:00", 120, "Valley"),
        Train("t2", "down", "2", "24:55:00", 30, "Valley"),
    )


@pytest.mark.parametrize("data", [feed(), feed(calendar=None)])
def test_calendar_dates_add_and_remove_services(data):
    assert [each.number for each in trains(data, day="20250505")] == ["901"]


def test_platforms_are_allotted_where_the_feed_has_none():
    imported = import_timetable(feed(), "Northend", MONDAY)
    assert [each.platform for each in imported.trains] == ["1", "2"]
    assert "For 2 trains, the feed gives no platform, so one was allotted." in imported.warnings


def test_a_feed_with_no_rail_uses_what_it_has():
    imported = import_timetable(feed(routes="route_id,route_type\nbus,3\n"), "Mill Road", MONDAY)
    assert [each.number for each in imported.trains] == ["X1"]
    assert "no rail routes" in imported.warnings[0]


def test_an_untimed_call_is_estimated():
    data = feed(stop_times=TIMES.replace("8:00:00,8:02:00", ",").replace("8:10", "8:20"))
    assert trains(data)[0].arrival == "08:05:00"


def test_a_call_that_takes_up_and_sets_down_nobody_is_a_pass():
    times = "trip_id,arrival_time,departure_time,stop_id,stop_sequence,pickup_type,drop_off_type\n"
    assert not trains(feed(stop_times=times + "t1,8:00:00,8:00:00,M1,1,1,1"))[0].stops


def test_a_repeating_trip_gives_a_train_each_time_with_its_own_number():
    data = feed(frequencies="trip_id,start_time,end_time,headway_secs\nt1,6:00:00,7:00:00,1200\n")
    assert [(each.number, each.arrival) for each in trains(data)][:-1] == [
        ("101", "06:10:00"),
        ("101/2", "06:30:00"),
        ("101/3", "06:50:00"),
    ]


def test_with_no_direction_id_north_is_up():
    data = feed(trips="route_id,service_id,trip_id\nrail,week,t1\nrail,week,t2\n")
    assert [each.direction for each in trains(data)] == ["up", "down"]


@pytest.mark.parametrize(
    ("station", "day", "cause"),
    [
        (None, MONDAY, "Choose a station. The feed has “Mill Road”, “Northend” and “South Mill"),
        ("Mill Road", None, "Choose a date. The feed covers 2025-01-01 to 2025-12-31"),
        ("Road", MONDAY, "could be “Mill Road” or “South Mill Road”"),
        ("Nortend", MONDAY, "Did you mean “Northend”"),
        ("Bus Station", MONDAY, "No train in the feed calls"),
        ("Mill Road", "2025-03-02", "No train calls at Mill Road on Sunday"),
        ("Mill Road", "03/03/2025", "year first"),
    ],
)
def test_a_choice_that_gives_no_trains_says_what_would(station, day, cause):
    with pytest.raises(InputError, match=cause):
        trains(feed(), station, day)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (feed(stop_times=None), "no stop_times.txt"),
        (feed(calendar=None, calendar_dates=None), "no days of service"),
        (feed(trips="route_id,trip_id\n"), "trips.txt has no “service_id” column"),
        (feed(stop_times=TIMES.replace("8:00:00", "8am")), "row 3, column “arrival_time”"),
        (feed(stop_times=TIMES.replace("8:02:00", "7:02:00")), "row 3, column “departure_time”"),
        (feed(stop_times=TIMES + "x" * 30_000), "line over 20,000"),
        (feed(stop_times=TIMES + "t1,8:00:00,8:00:00,M1,4\n" * 2000), "limit of 2,000 trains"),
        (feed(STOPS="stop_id"), "more than one stops.txt"),
        (zipped(a_zip=feed()[:400]), "“a.zip” in the zip is damaged"),
        (zipped(a_zip=zipped(b_zip=zipped(c_zip=zipped(d_zip=feed())))), "3 levels"),
        (zipped(**{f"a{n}_zip": zipped(a="") for n in range(51)}), "limit of 50 zips"),
        (feed()[:400], "damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_broken_feed_is_refused_with_the_cause(data, cause):
    with pytest.raises(InputError, match=cause):
        trains(data)


@pytest.mark.parametrize(
    "limit", ["LARGEST_FEED_BYTES", "LARGEST_UNPACKED_BYTES", "MOST_ROWS", "MOST_KEPT_ROWS"]
)
def test_each_limit_refuses(monkeypatch, limit):
    monkeypatch.setattr(gtfs_feed, limit, 5)
    with pytest.raises(InputError, match="over the limit"):
        trains(feed())


STOPS = "stop_id,stop_name,stop_lat,stop_lon,location_type,parent_station,platform_code\n"
ENDS = "N,Northend,51.2,0\nS,Southend,51.0,0\n"


def feed_of(trips, stops=FILES["stops"], **changed):
    """Each trip is (id, service, direction_id, "STOP TIME STOP TIME…")."""
    rows = [
        f"{trip},{at},{at},{stop},{order}"
        for trip, _, _, calls in trips
        for order, (stop, at) in enumerate(zip(*[iter(calls.split())] * 2, strict=True))
    ]
    listed = "".join(f"rail,{service},{trip},{way}\n" for trip, service, way, _ in trips)
    return feed(
        stops=stops,
        trips="route_id,service_id,trip_id,direction_id\n" + listed,
        # The rows may be in any order.
        stop_times=TIMES.splitlines(True)[0] + "\n".join(sorted(rows, key=lambda r: r[::-1])),
        **changed,
    )


def test_one_direction_id_for_every_trip_is_not_believed():
    data = feed_of(
        [
            ("a", "week", 1, "S 7:00 M1 7:10 N 7:20"),
            ("b", "week", 1, "N 8:00 M2 8:10 S 8:20"),
            ("c", "week", 1, "M2 9:10 S 9:20"),
        ]
    )
    imported = import_timetable(data, "Mill Road", MONDAY)
    assert [each.direction for each in imported.trains] == ["up", "down", "down"]
    assert "guess. Trains that go towards Northend were taken as up" in imported.warnings[0]


def test_a_day_has_the_trains_that_set_out_before_it_and_turns_at_three():
    dates = "service_id,date,exception_type\nweek,20250228,2\nsun,20250302,1\nthu,20250227,1\n"
    data = feed_of(
        [
            ("last-night", "sun", 0, "S 23:00 M1 26:59"),
            ("dawn", "sun", 0, "S 23:00 M1 27:00"),
            ("small-hours", "sun", 0, "S 23:00 M1 49:30"),
            ("four-days", "thu", 0, "S 20:00 M1 106:00"),
            ("cancelled-on-friday", "week", 0, "S 20:00 M1 84:00"),
            ("tonight", "week", 0, "S 20:00 M1 26:59"),
            ("early", "week", 0, "S 0:10 M1 0:30"),
        ],
        calendar_dates=dates,
    )
    imported = import_timetable(data, "Mill Road", MONDAY)
    assert [(each.number, each.arrival[:5]) for each in imported.trains] == [
        ("early", "00:30"),
        ("dawn", "03:00"),
        ("four-days", "10:00"),
        ("small-hours", "25:30"),
        ("tonight", "26:59"),
    ]
    assert "For 3 trains, the journey began on an earlier day." in imported.warnings
    assert any(each.startswith("For 1 train") and "later day" in each for each in imported.warnings)


def test_a_trip_that_repeats_through_the_night_is_shared_between_the_days():
    data = feed(frequencies="trip_id,start_time,end_time,headway_secs\nt1,26:00:00,28:00:00,3600\n")
    assert [each.arrival[:5] for each in trains(data)] == ["24:55", "26:10"]
    assert [each.arrival[:5] for each in trains(data, day="2025-03-08")] == ["03:10"]


def test_a_bad_time_on_another_day_does_not_refuse_this_one():
    data = feed(stop_times=TIMES.replace("t3,9:00:00", "t3,late"))
    imported = import_timetable(data, "Mill Road", "2025-05-06")
    assert len(imported.trains) == 2
    assert any("an earlier day cannot be read" in each for each in imported.warnings)


NAMESAKES = feed_of(
    [
        ("a", "week", 0, "A1 7:00 N 7:20"),
        ("b", "week", 1, "N 8:00 A2 8:20"),
        ("c", "week", 0, "B 9:00 S 9:20"),
    ],
    STOPS + ENDS + "A1,Newtown,51.3,0\nA2,NEWTOWN,51.301,0\nB,Newtown,51.3,0.5\n",
)


@pytest.mark.parametrize(
    ("station", "numbers"), [("A2", "ab"), ("a1", "ab"), ("Newtown (A1)", "ab"), ("B", "c")]
)
def test_stops_with_one_name_are_one_station_only_if_they_are_close(station, numbers):
    assert [each.number for each in trains(NAMESAKES, station)] == list(numbers)


def test_two_stations_with_one_name_are_told_apart_by_their_neighbours():
    with pytest.raises(InputError, match=r"A1\), next to Northend” or “Newtown \(B\), next to So"):
        trains(NAMESAKES, "Newtown")


def test_a_namesake_with_no_trains_is_not_asked_about():
    data = feed(stops=FILES["stops"] + "A,Northend,,,40,9\n")
    assert len(trains(data, "Northend")) == 2


def test_namesakes_with_no_position_are_merged_and_that_is_said():
    trips = [("a", "week", 0, "A 7:00 N 7:20"), ("b", "week", 1, "N 8:00 B 8:20")]
    imported = import_timetable(feed_of(trips, STOPS + ENDS + "A,Ash\nB,Ash\n"), "Ash", MONDAY)
    assert len(imported.trains) == 2
    assert "The stops “A” and “B” have one name" in imported.warnings[0]


@pytest.mark.parametrize("parent", ["A", ""])
def test_boarding_areas_belong_to_their_platform(parent):
    stops = (
        f"{STOPS}{ENDS}A,Ash,51.1,0,1\nA4,Ash,51.1,0,0,{parent},4\nA5,Ash,51.1,0,0,{parent},5\n"
        "A4a,Front,,,4,A4\nA5a,Front,,,4,A5\n"
    )
    trips = [("a", "week", 0, "A4 7:00 N 7:20"), ("b", "week", 1, "N 8:00 A5a 8:20")]
    imported = import_timetable(feed_of(trips, stops), "Ash", MONDAY)
    assert [each.platform for each in imported.trains] == ["4", "5"]
    assert imported.stations == ["Ash", "Northend"]


def test_a_long_trip_id_is_kept_whole_and_one_past_the_limit_keeps_both_ends():
    ids = ["line:" * 30 + "1", "line:" * 30 + "2", "A" + "x" * 300 + "Z"]
    data = feed_of([(each, "week", 0, f"S 7:00 M1 {8 + n}:00") for n, each in enumerate(ids)])
    imported = import_timetable(data, "Mill Road", MONDAY)
    assert [t.number for t in imported.trains] == [*ids[:2], f"A{'x' * 126}…{'x' * 126}Z"]
    assert any("over 255 characters" in each for each in imported.warnings)


def test_of_several_feeds_the_one_with_trains_is_read():
    buses = feed(routes="route_id,route_type\nbus,3\n")
    imported = import_timetable(zipped(bus_zip=buses, rail_zip=feed()), "Mill Road", MONDAY)
    assert [each.number for each in imported.trains] == ["101", "t2"]
    assert imported.warnings[0] == "Only the feed “rail.zip” was read. The zip also has “bus.zip”."


def test_the_user_chooses_between_two_feeds_with_trains():
    files = {f"new__{name}.txt": text for name, text in FILES.items()}
    old = {
        name.replace("new", "old"): text.replace(",101,", ",99,") for name, text in files.items()
    }
    data = zipped(**files, **old)
    with pytest.raises(InputError, match="Choose “new” or “old”"):
        trains(data)
    chosen = FileMapping(Choices(sheet="old"))
    assert import_timetable(data, "Mill Road", MONDAY, mapping=chosen).trains[0].number == "99"


def test_a_feed_that_is_not_utf_8_says_so_and_takes_another_encoding():
    data = feed(encoding="cp1250", stops=FILES["stops"].replace("Northend", "Łódź Północ"))
    assert "not UTF-8" in import_timetable(data, "N", MONDAY).warnings[0]
    chosen = FileMapping(Choices(encoding="cp1250"))
    assert import_timetable(data, "N", MONDAY, mapping=chosen).station == "Łódź Północ"


def test_calls_that_are_left_out_are_counted():
    data = feed(stop_times=TIMES + "ghost,9:00:00,9:00:00,M1,1\nt1,8:20:00,8:20:00,nowhere,4\n")
    assert [each[:48] for each in import_timetable(data, "Mill Road", MONDAY).warnings[-3:]] == [
        "For 1 call at this station, the service is not o",
        "For 1 call at this station, the trip is not in t",
        "For 1 call in the feed, the stop is not in stops",
    ]


def test_a_quoted_cell_may_come_late_in_a_file_and_hold_a_comma_or_a_new_line(monkeypatch):
    monkeypatch.setattr(gtfs_feed, "BLOCK", 16)
    data = feed(stops=FILES["stops"].replace("Northend", '"North,\r\nEnd"'))
    assert import_timetable(data, "N", MONDAY).stations == [
        "Mill Road",
        "North, End",
        "South Mill Road",
    ]
