import json
import zipfile
from io import BytesIO, StringIO

import pytest
from django.core.management import CommandError, call_command
from hypothesis import given, settings
from hypothesis import strategies as st

from railtrainer.imports.layout.reader import plain_layout, read_layout
from simulators.kernel.errors import InputError
from simulators.nx.track.plan import plan_of
from tests.nx import PASSING_LOOP_FILE, Desk, passing_loop, ts2_line
from tests.server import ROOT


def read(document):
    return read_layout(json.dumps(document).encode())[0]


def command(*arguments):
    out = StringIO()
    call_command(*map(str, arguments), stdout=out)
    return out.getvalue()


def test_routes_run_from_each_signal_to_the_next_that_faces_the_same_way():
    report = json.loads(command("validate", "layout", PASSING_LOOP_FILE, "--json"))
    assert {(each["entrance"], each["exit"]): each["points"] for each in report["routes"]} == {
        ("2R", "4R"): {"1": "normal"},
        ("2R", "6R"): {"1": "reversed", "5": "normal"},
        ("8R", "6R"): {"5": "reversed"},
        ("4R", "East"): {"3": "normal"},
        ("6R", "East"): {"3": "reversed"},
        ("2L", "4L"): {"3": "normal"},
        ("2L", "6L"): {"3": "reversed"},
        ("4L", "West"): {"1": "normal"},
        ("6L", "West"): {"5": "normal", "1": "reversed"},
        ("6L", "Bay"): {"5": "reversed"},
    }


def test_the_built_in_layout_can_be_validated_and_read_back():
    assert "8R to 14R: 17 normal, 5 normal, 7 reversed" in command(
        "validate", "layout", "diamond-street"
    )
    layout = plan_of("diamond-street").layout
    assert read(plain_layout(layout)) == layout


def test_the_report_lists_overlaps_and_flank_switches():
    report = command("validate", "layout", "quarry-junction")
    assert "6R to 8R: no switches; 1 reversed to protect it; overlap 1T" in report
    assert "10R to East: 3 normal; 5 normal to protect it" in report


def test_a_script_may_name_a_layout_file(tmp_path):
    script = [
        {"at": 0, "do": "entrance", "signal": "2R"},
        {"at": 1, "do": "exit", "to": "6R"},
        {"at": 9},
    ]
    path = tmp_path / "script.json"
    scenario = {"layout": str(PASSING_LOOP_FILE)}
    path.write_text(json.dumps({"simulator": "nx", "scenario": scenario, "script": script}))
    assert json.loads(command("simulate", path).splitlines()[-1])["panel"]["signal_2R"] == "clear"


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"to": "9:common"}, "Track `a` is joined to `9:common`, which is not in the layout"),
        ({"to": "1"}, "Track `a` is joined to `1`. Write one of: `1:common`"),
        ({"to": "1:normal"}, "Switch `1` needs 1 track at `1:common`, and has: none"),
        ({"length_m": -4}, "Track `a`: Expected `float` >= 1"),
        ({"lenght_m": 4}, "Track `a`: .*unknown field `lenght_m`"),
        ({"id": "west"}, "2 items have the id `west`"),
        ({"crosses": ["x"]}, "`a` crosses `x`"),
        ({"circuit": "W"}, "Signal `2R` stands inside track circuit `W`"),
    ],
)
def test_a_mistake_is_named_by_its_item(change, cause):
    document = passing_loop()
    document["tracks"][1] |= change
    with pytest.raises(InputError, match=cause):
        read(document)


def test_ts2_flat_crossings_conflict_and_plain_routes_do_not():
    desk = Desk(layout=plain_layout(read(ts2_line(2))))
    desk.set("e0R", "w1R")
    assert desk.ask("w0R", "e1R").rule == "crossing"
    desk.set("e1R", "e-out")
    desk.set("w1R", "w-out")


@pytest.mark.parametrize(
    ("item", "change", "cause"),
    [
        ("e0b", {"nextTiId": "999"}, "Item e0b has `nextTiId` 999, which is not another"),
        (
            "e0b",
            {"nextTiId": "w1a"},
            "Item e0b has `nextTiId` w1a, but item w1a does not link back",
        ),
        ("e0b", {"x": "left"}, "Item e0b needs a number as its `x`"),
        ("e0b", {"__type__": "Turntable"}, "Item e0b is of the type 'Turntable'"),
    ],
)
def test_a_broken_ts2_item_is_named(item, change, cause, tmp_path):
    document = ts2_line(2)
    document["trackItems"][item] |= change
    (tmp_path / "broken.json").write_text(json.dumps(document))
    with pytest.raises(CommandError, match=cause):
        command("validate", "layout", tmp_path / "broken.json")


@pytest.mark.parametrize(
    ("item", "change", "warning"),
    [
        ("e0b", {"conflictTiId": "404"}, "`conflictTiId` 404, but the track plan has no such item"),
        ("e0b", {"conflictTiId": "w0R"}, "`conflictTiId` w0R, but only a line or points"),
        ("e0b", {"conflictTiId": "e0b"}, "`conflictTiId` e0b, but only a line or points"),
        ("e0R", {"conflictTiId": "w0b"}, "Item e0R has `conflictTiId` w0b"),
        ("e0p", {"reverseTiId": None}, "Item e0x links to it, so the two were joined"),
        ("lone", {"__type__": "LineItem"}, "Item lone is joined to no other item"),
        ("lone", {"__type__": "EndItem", "previousTiId": "gone"}, "joined to no other item"),
        ("tree", {"__type__": "TreeItem"}, "unknown type 'TreeItem'"),
        ("sign", {"__type__": "TextItem", "name": "Here"}, "It is only scenery"),
    ],
)
def test_a_fault_that_leaves_the_track_in_no_doubt_is_a_warning(item, change, warning):
    document = ts2_line(2)
    document["trackItems"].setdefault(item, {}).update(change)
    layout, (given,) = read_layout(json.dumps(document).encode())
    assert warning in given
    assert layout == read(ts2_line(2))


def test_a_ts2_track_that_breaks_off_gets_a_buffer():
    document = ts2_line(1)
    del document["trackItems"]["e-out"], document["trackItems"]["e-z"]["nextTiId"]
    layout, warnings = read_layout(json.dumps(document).encode())
    assert warnings == ["Item e-z has no `nextTiId`, so a buffer was put there."]
    plan = plan_of(layout)
    assert [plan.ends[route.exit].buffer for route in plan.routes["e0R"]] == [True, False]


def test_a_guessed_encoding_is_a_warning_and_can_be_chosen(tmp_path):
    path = tmp_path / "loop.json"
    text = json.dumps(passing_loop() | {"name": "Łódź Kaliska"}, ensure_ascii=False)
    path.write_bytes(text.encode("cp1250"))
    assert "not UTF-8" in json.loads(command("validate", "layout", path, "--json"))["warnings"][0]
    report = json.loads(command("validate", "layout", path, "--json", "--encoding", "cp1250"))
    assert (report["name"], report["warnings"]) == ("Łódź Kaliska", [])


def test_a_ts2_buffer_is_an_exit_under_its_own_id():
    document = ts2_line(1)
    document["trackItems"]["e0L"]["signalType"] = "BUFFER"
    assert "e0L" in plan_of(read(document)).signals, "one with track beyond it stays a signal"
    items = ts2_line(1)["trackItems"]
    stop = {"__type__": "SignalItem", "signalType": "BUFFER", "x": 320, "y": 0}
    items["stop"] = stop | {"previousTiId": "e-z", "nextTiId": "e-out"}
    items["e-z"]["nextTiId"] = items["e-out"]["previousTiId"] = "stop"
    plan = plan_of(read({"trackItems": items}))
    assert plan.ends["stop"].buffer
    assert {route.exit for route in plan.routes["e0R"]} == {"stop", "w-out"}


def test_a_ts2_file_reads_the_same_however_it_was_saved():
    document = ts2_line(1)
    text, zipped = json.dumps(document), BytesIO()
    with zipfile.ZipFile(zipped, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("simulation.json", text)
    listed = json.dumps(document | {"trackItems": list(document["trackItems"].values())})
    for data in (
        zipped.getvalue(),
        text.encode("utf-16"),
        text.encode("utf-8-sig"),
        listed.encode(),
    ):
        assert read_layout(data)[0] == read(document)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b'{"trackItems": ', "not valid JSON"),
        (b'[{"trackItems": {}}]', "JSON file must start with .* not valid TOML"),
        (b'{"name": "x"}', "not a layout"),
        (b'{"trackItems": 3}', "table of track items"),
        (b'{"trackItems": {}}', "no signals"),
        (b"PK\x03\x04 nonsense", "zip cannot be opened"),
    ],
)
def test_a_file_that_is_no_layout_says_so(data, cause):
    with pytest.raises(InputError, match=cause):
        read_layout(data)


@settings(max_examples=150)
@given(st.data())
def test_a_damaged_ts2_file_plays_or_is_refused_and_never_crashes(data):
    document = ts2_line(1)
    items = document["trackItems"]
    item = items[data.draw(st.sampled_from(sorted(items)))]
    junk = st.sampled_from(
        [None, "", "e0b", "e-in", "BUFFER", -1, 1e300, float("nan"), [], {}, True]
    )
    item[data.draw(st.sampled_from([*sorted(item), "conflictTiId", "name"]))] = data.draw(junk)
    try:
        layout = read(document)
    except InputError:
        return
    desk = Desk(layout=plain_layout(layout), traffic=30, automatic=True)
    assert desk.until_event("train_passed")
    assert desk.core.drawing()["pieces"]


def test_a_thousand_track_items_play_with_generated_traffic():
    document = ts2_line(63)
    assert len(document["trackItems"]) > 1000
    desk = Desk(layout=plain_layout(read(document)), traffic=12, automatic=True)
    desk.until(lambda: len(desk.core.traffic.sheet) == 2, 4 * 3600)
    assert len(desk.core.chart.stations) > 16
    assert desk.events("collision", "wrong_route", "route_stalled") == []


def test_too_many_items_are_refused():
    with pytest.raises(InputError, match="The limit is 2,000"):
        read(ts2_line(130))


def test_the_example_in_the_docs_is_a_layout():
    page = (ROOT / "docs/layouts.md").read_text(encoding="utf-8")
    layout, warnings = read_layout(page.split("```toml")[1].split("```")[0].encode())
    assert [route.exit for route in plan_of(layout).routes["2R"]] == ["B", "C"]
    assert warnings == []
