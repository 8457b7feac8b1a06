import pytest

from railtrainer.imports.timetable.files import import_timetable
from railtrainer.imports.timetable.gtfs import feed as gtfs_feed
from simulators.kernel.errors import InputError
from simulators.station.trains.timetable import Train
from tests.railtrainer.imports.feeds import FILES, feed

MONDAY = "2025-03-03"
TIMES = FILES["stop_times"]


def trains(data, station="Mill Road", day=MONDAY):
    return import_timetable(data, station, day).trains


@pytest.mark.parametrize(
    "data", [feed(), feed("gtfs/"), feed(encoding="utf-8-sig"), feed(encoding="utf-16")]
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
        (feed(**{"old/stops": "stop_id"}), "more than one stops.txt"),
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
