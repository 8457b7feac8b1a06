"""A pause or a lost connection earns no penalty. Over real sockets, so real time has to pass."""

import time

import pytest

from railtrainer.runs.attempts import start_unassigned
from railtrainer.runs.live.protocol import Close

TIMES = {"delay_s": 1, "warning_1_s": 1, "warning_2_s": 2}
LONGER_THAN_THE_CYCLES_S = 4.5


@pytest.fixture
def run(cast, server):
    scenario = {"speed_kmh": 80, "times": TIMES}
    document = {"format": 1, "id": "quick", "simulator": "vcd", "title": "Quick", "brief": "Drive."}
    return start_unassigned(user=cast.student, document=document | {"scenario": scenario})


def assert_can_still_answer(socket):
    assert socket.act("pedal")["accepted"]
    assert (socket.panel["cycle"], socket.panel["penalties"]) == ("delay", 0)


def test_a_connected_driver_who_does_nothing_is_penalised_on_time(run, connect):
    socket = connect(run)
    socket.watch(lambda: socket.panel["penalties"])
    lines = [line for message in socket.received for line in message.get("log", [])]
    assert [line["at_ms"] for line in lines if line["kind"] == "penalty"] == [4000]


def test_a_pause_earns_no_penalty(run, connect):
    socket = connect(run)
    socket.watch(lambda: socket.panel["cycle"] == "warning_1")
    socket.send(type="pace", paused=True)
    time.sleep(LONGER_THAN_THE_CYCLES_S)
    assert_can_still_answer(socket)


def test_a_closed_connection_earns_no_penalty_and_leaves_no_pedal_stuck(run, connect):
    socket = connect(run)
    socket.act("hold", control="pedal")
    socket.close()
    time.sleep(LONGER_THAN_THE_CYCLES_S)
    socket = connect(run)
    assert socket.panel["held"] == "pedal"
    assert_can_still_answer(socket)
    assert socket.panel["held"] == ""


@pytest.mark.parametrize("speed", [1, 8])
def test_a_network_that_goes_silent_earns_no_penalty(run, connect, speed):
    socket = connect(run)
    socket.go_silent()
    socket.send(type="pace", speed=speed)
    assert socket.close_code() == Close.SILENT
    hello = connect(run).first
    assert (hello["panel"]["cycle"], hello["panel"]["penalties"]) == ("warning_2", 0)
    assert hello["panel"]["cycle_ends_ms"] - hello["clock"]["at_ms"] == 2000
