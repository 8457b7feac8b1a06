import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from railtrainer.exercises.catalogue import catalogue
from simulators.nx.equipment.code_line.code import with_complement
from simulators.nx.equipment.code_line.control_line import disagreements
from tests.nx import Desk, train

REVERSE_1 = "00001 01000000000"


def verdicts(desk):
    return [(message.station, message.verdict) for message in desk.core.line.messages]


def test_the_plants_fill_fourteen_of_the_sixteen_stations():
    assert list(Desk().core.chart.stations) == list(range(1, 15))


def test_every_single_bit_error_in_every_word_fails_the_comparator():
    for word in range(1 << 16):
        message = with_complement(word)
        assert not disagreements(message)
        assert all(disagreements(message ^ 1 << bit) for bit in range(32))


@pytest.mark.parametrize("bit", range(1, 33))
def test_a_control_with_one_bit_flipped_does_nothing_until_it_is_sent_again(bit):
    desk = Desk()
    desk.do("flip_control", bit=bit)
    desk.do("key", switch=1, position="reversed")
    desk.wait(10)
    assert verdicts(desk)[0] == (1, "not_complementary")
    assert set(desk.field.switches.called.values()) == {"normal"}
    assert f"step {(bit - 1) % 16 + 1}." in desk.events("control_rejected")[0].why
    desk.do("resend")
    desk.wait(6)
    assert desk["switch_1"] == "reversed"


def test_flipping_both_bits_of_a_pair_gets_past_the_comparator():
    desk = Desk()
    desk.do("flip_control", bit=9)
    desk.do("flip_control", bit=25)
    desk.do("send_word", word=REVERSE_1)
    desk.wait(6)
    assert (desk["switch_1"], desk["switch_3"]) == ("reversed", "reversed")


@pytest.mark.parametrize("station", [0, 9, 15, 17, 31])
def test_a_word_for_a_station_that_takes_no_controls_is_ignored(station):
    desk = Desk()
    desk.do("send_word", word=f"{station:05b}01000000000")
    desk.wait(1)
    assert verdicts(desk) == [(station, "no_such_station")]


def test_a_start_sends_its_whole_location_and_one_made_meanwhile_is_stored():
    desk = Desk()
    desk.do("key", switch=1, position="reversed")
    desk.wait(0.1)
    desk.do("key", switch=3, position="reversed")
    assert desk["start_stored"]
    desk.wait(0.529)
    assert (desk["field_switch_1"], desk["field_switch_3"]) == ("moving", "normal")
    desk.wait(1)
    sent = [(message.at_ms, message.station) for message in desk.core.line.messages]
    assert sent == [(70 * (n + 1), n % 8 + 1) for n in range(16)]


@given(st.lists(st.tuples(st.integers(1, 4000), st.sampled_from(["2L", "8R", "34R"])), max_size=12))
def test_the_computed_scan_equals_one_that_calls_every_station_in_turn(changes):
    desk = Desk()
    chart, due, at_ms = desk.core.chart, {}, 0
    for gap_ms, signal in changes:
        at_ms += gap_ms
        due[at_ms] = signal
    turns = {
        begins: station
        for station in chart.stations
        for begins in range((station - 1) * 90, at_ms + 3000, 1500)
    }
    read, stored = {}, dict(desk.core.scan.relays)
    for now_ms in sorted({*due, *turns, *(begins + 90 for begins in turns)}):
        desk.core.advance(now_ms)
        if now_ms - 90 in turns:
            station = turns[now_ms - 90]
            stored[station] = read[station]
        if now_ms in due:
            desk.field.put_out_lamp(due[now_ms], due[now_ms] not in desk.field.dark)
        if now_ms in turns:
            read[turns[now_ms]] = desk.core.scan.relays[turns[now_ms]]
        panel = desk.core.panel()
        assert {station: panel[f"scan_{station}"] & 2047 for station in stored} == stored


@pytest.mark.parametrize("fault", [None, "open_line", "dead_station", "lost_sync"])
def test_an_idle_line_costs_nothing(fault):
    item = None if fault == "open_line" else 3
    desk = Desk(faults=[{"fault": fault, "item": item}] if fault else [])
    desk.wait(10)
    assert desk.core.next_due_ms() is None


def test_a_corrupted_indication_shows_for_one_scan():
    desk = Desk()
    desk.do("flip_indication", station=9, bit=6)
    desk.until(lambda: desk["track_4B"] == "occupied")
    shown_ms = desk.now_ms
    desk.until(lambda: desk["track_4B"] == "clear")
    assert desk.now_ms - shown_ms == 1500
    assert desk.events("track_freed") == []


@pytest.mark.parametrize("bit", range(1, 6))
def test_an_indication_with_the_wrong_station_number_is_not_stored(bit):
    desk = Desk()
    desk.wait(1)
    desk.do("flip_indication", station=1, bit=bit)
    desk.do("flip_indication", station=1, bit=6)
    assert desk.until_event("indication_corrupted").facts["accepted"] is False
    assert (desk["switch_1"], desk["stale"]) == ("normal", "")


def test_an_open_line_makes_everything_stale_while_the_field_works_on():
    desk = Desk(trains=[train("1", "T4", "N4")])
    desk.set("8R", "16R")
    desk.do("inject", fault="open_line")
    desk.until_event("train_held")
    assert desk["signal_8R"] == desk["track_4P"] == desk["switch_7"] == "stale"
    assert (desk["berth_8R"], desk["field_signal_8R"]) == ("1", "stop")
    assert desk.ask("16R", "N4").rule == "stale"
    desk.do("select_pair", pair="spare")
    desk.wait(1.6)
    assert (desk["stale"], desk["track_4P"], desk["berth_16R"]) == ("", "occupied", "1")
    desk.set("16R", "N4")


def test_resend_cancels_nothing_that_the_operator_did_not():
    desk = Desk()
    desk.do("send_word", word="00101 00100000000")
    desk.wait(3)
    desk.do("resend")
    desk.wait(3)
    assert desk["signal_8R"] == "clear"


def test_a_cancel_lost_on_an_open_line_goes_again_with_resend():
    desk = Desk()
    desk.set("8R", "16R")
    desk.do("inject", fault="open_line")
    desk.do("cancel", signal="8R")
    desk.wait(5)
    desk.do("select_pair", pair="spare")
    desk.wait(5)
    assert desk["signal_8R"] == "clear"
    desk.do("resend")
    desk.wait(3)
    assert (desk["signal_8R"], desk["routes_locked"]) == ("stop", 0)


@pytest.mark.parametrize(
    ("fault", "stale", "answer"), [("dead_station", "12", None), ("lost_sync", "12,13,14", 11)]
)
def test_a_station_fault_is_not_cured_by_the_spare_pair(fault, stale, answer):
    desk = Desk(faults=[{"fault": fault, "item": 12}])
    desk.do("select_pair", pair="spare")
    desk.wait(5)
    assert desk["stale"] == stale
    assert (desk["scan_12"] and desk["scan_12"] >> 11) == answer
    desk.do("repair")
    desk.wait(2)
    assert desk["stale"] == ""


def test_the_panel_and_the_log_name_no_hidden_fault():
    desk = Desk()
    for fault in desk.core.faults().values():
        desk.core.apply(fault)
    desk.wait(10)
    seen = json.dumps(
        [desk.core.panel(), [e.text for e in desk.core.timeline.events if not e.secret]]
    )
    assert not any(word in seen for word in ("noise", "open", "dead", "sync", "failed"))


def test_the_words_in_the_decoding_exercise_mean_what_it_says():
    station = Desk().core.drawing()["stations"][12]
    for heard in catalogue().exercises["nx-code-words"].document["vary"]["heard"]:
        for function, bit in zip(station["indications"], heard["functions"], strict=True):
            _, item, word, *_ = function.split()
            clauses = [clause for clause in heard["says"].split(",") if item in clause]
            assert any(word in clause for clause in clauses) == (bit == "1")
