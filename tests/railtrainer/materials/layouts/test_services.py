"""A TS2 file's services, from the file to trains that run."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from railtrainer.imports.layout.reader import plain_layout, read_layout
from railtrainer.runs.models import Run
from simulators.kernel.errors import InputError
from tests.nx import Desk, passing_loop, ts2_terminus
from tests.railtrainer.materials.samples import upload_layout
from tests.sockets import session_of


def call(place, track, leaves="", stops=True):
    return {
        "placeCode": place,
        "trackCode": track,
        "scheduledDepartureTime": leaves,
        "mustStop": stops,
    }


def simulation():
    """One train comes in to platform 2 and goes back. Another starts in platform 3."""
    return ts2_terminus(3) | {
        "trainTypes": {"unit": {"length": 120, "maxSpeed": 15}},
        "services": {
            "2A01": {
                "lines": [call("JN", "UP", "07:02:00"), call("TM", "2", "07:06:00")],
                "postActions": [
                    {"actionCode": "SET_SERVICE", "actionParam": "2A02"},
                    {"actionCode": "REVERSE"},
                ],
            },
            "2A02": {"lines": [call("TM", "2", "07:15:00"), call("JN", "DOWN", stops=False)]},
            "5B01": {"lines": [call("TM", "3", "07:01:00"), call("JN", "DOWN", stops=False)]},
        },
        "trains": [
            {
                "serviceCode": code,
                "appearTime": "07:00:00",
                "trainTypeCode": "unit",
                "trainHead": {"trackItem": item, "previousTI": behind},
            }
            for code, item, behind in (("2A01", "in0", "in"), ("5B01", "road3", "B3"))
        ],
    }


def read(document):
    return read_layout(json.dumps(document).encode())


def run(document):
    desk = Desk(layout=plain_layout(read(document)[0]), traffic="services", automatic=True)
    desk.wait(3600)
    assert desk["trains_to_go"] == desk["routes_locked"] == 0
    return desk


def journeys(desk):
    return [(row[0], row[1], row[4]) for row in desk.core.traffic.sheet]


def passed_s(desk, train, signal):
    facts = {"train": train, "signal": signal}.items()
    return next(e.at_ms for e in desk.events("train_passed") if facts <= e.facts.items()) / 1000


def test_an_imported_layout_runs_its_own_trains_to_their_platforms_and_times():
    assert read(simulation())[1] == []
    desk = run(simulation())
    assert sorted(journeys(desk)) == [
        ("2A01", "in", "B2"),
        ("2A02", "B2", "out"),
        ("5B01", "B3", "out"),
    ]
    assert desk.core.drawing()["clock_s"] == 7 * 3600
    assert 60 < passed_s(desk, "5B01", "S3") < 90
    assert 900 < passed_s(desk, "2A02", "S2") < 930
    assert [each.facts["train"] for each in desk.events("train_calling")].count("2A01") == 1
    assert desk.events("train_stabled", "wrong_route") == []
    assert max(row[-1] for row in desk.core.traffic.sheet) < 30


def test_no_route_is_held_for_a_train_that_is_waiting_for_its_time():
    desk = Desk(layout=plain_layout(read(simulation())[0]), traffic="services", automatic=True)
    desk.wait(800)
    assert (desk["track_road2T"], desk["knob_S2"]) == ("occupied", "off")
    assert json.loads(desk["trains"]) == [["2A02", "B2", "out", 360_000, "running", 900_000]]


def test_the_older_format_and_a_file_with_no_trains_give_the_same_journeys():
    document = simulation()
    del document["trains"], document["services"]["2A01"]["postActions"]
    document["services"]["2A01"] |= {"nextServiceCode": "2A02", "autoReverse": 1}
    document["services"] = [raw | {"serviceCode": x} for x, raw in document["services"].items()]
    assert sorted(journeys(run(document))) == sorted(journeys(run(simulation())))


def test_a_train_may_start_in_the_middle_of_the_layout():
    document = simulation()
    document["trains"][0]["trainHead"] = {"trackItem": "in2", "previousTI": "I1"}
    assert ("2A01", "I2", "B2") in journeys(run(document))


def test_a_service_runs_even_if_the_train_for_it_went_astray():
    desk = Desk(layout=plain_layout(read(simulation())[0]), traffic="services")
    desk.set("I2", "B1")
    desk.do("automatic", on=True)
    desk.wait(3600)
    assert {("2A01", "in", "B1"), ("2A02", "B2", "out")} < set(journeys(desk))


@pytest.mark.parametrize(
    ("path", "value", "warning"),
    [
        (("trains", 1, "serviceCode"), "9Z99", "not in the file. It was left out: 9Z99."),
        (("trains", 1, "serviceCode"), "2A01", "Only the first does: 2A01."),
        (("trains", 1, "serviceCode"), "", "so they were left out: 5B01."),
        (("services", "5B01", "lines", 1, "placeCode"), "FAR", "do not call there: 5B01."),
        (("services", "5B01", "lines", 1, "trackCode"), "X", "another track there: 5B01."),
        (("services", "5B01", "lines", 0, "trackCode"), "1", "They miss some: 5B01."),
        (("services", "5B01", "lines", 0, "scheduledDepartureTime"), "soon", "kept to: 5B01."),
        (("services", "5B01", "nextServiceCode"), "2A01", "works the next service: 5B01."),
        (("trainTypes", "unit", "length"), 400, "where they turn back: 2A01 and 2A02."),
    ],
)
def test_what_cannot_be_kept_is_named_and_the_rest_runs(path, value, warning):
    document = part = simulation()
    for key in path[:-1]:
        part = part[key]
    part[path[-1]] = value
    assert any(each.endswith(warning) for each in read(document)[1])
    assert ("2A02", "B2", "out") in journeys(run(document))


@settings(max_examples=60)
@given(st.data())
def test_damaged_services_never_refuse_the_layout(data):
    document = part = simulation()
    key = data.draw(st.sampled_from(["services", "trains", "trainTypes"]))
    while isinstance(part[key], dict | list) and data.draw(st.integers(0, 4)):
        part = part[key]
        key = data.draw(st.sampled_from(list(part) if isinstance(part, dict) else range(len(part))))
    junk = [None, "", "2A01", "in", "S1", "p1", "47:59:59", "00:10", -1, 1e300, [], {}, [1], True]
    part[key] = data.draw(st.sampled_from(junk))
    layout, _ = read(document)
    assert read(plain_layout(layout))[0] == layout


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"start": "main"}, "Service 1 cannot start at `main`"),
        ({"to": "West"}, "Service 1 has no routes from `West` to the end `West`"),
        ({"calls": [{"track": "bay"}]}, "Service 1 cannot pass track `bay`"),
        ({"forms": "2"}, "Service 1 forms 2, but there is no service"),
        ({"at": "noon"}, r"services\[0\].at"),
    ],
)
def test_a_service_in_our_own_format_that_cannot_run_is_named(change, cause):
    service = {"name": "1", "start": "West", "to": "East", "at": "09:00"} | change
    with pytest.raises(InputError, match=cause):
        read(passing_loop() | {"services": [service]})


def test_a_call_takes_a_train_off_the_straight_way():
    calls = [{"track": "loop", "until": "09:05"}]
    service = {"name": "1", "start": "West", "to": "East", "at": "09:00", "calls": calls}
    assert 300 < passed_s(run(passing_loop() | {"services": [service]}), "1", "6R") < 310


def test_a_layouts_page_offers_its_own_timetable(cast):
    client = session_of(cast.student)
    page = upload_layout(client, simulation()).url
    assert "Its timetable has 3 services" in client.get(page).text
    client.post(page, {"own_services": "yes", "trains_an_hour": 20, "automatic": "no"})
    assert Run.objects.get().document["scenario"]["traffic"] == "services"
