import pytest

from railtrainer.exercises.catalogue import catalogue
from simulators.axle_counter.equipment.controller import PORT_1, bus_writes
from simulators.kernel.errors import InputError
from tests.simulators.axle_counter.bench import Bench, train


def test_port_1_follows_the_signals_and_the_siren():
    bench = Bench(train("b"))
    seen = [bench.shows("port_1")]
    bench.do("select", end="b")
    seen.append(bench.shows("port_1"))
    bench.do("dispatch", end="b")
    for kind in ("section_occupied", "section_cleared"):
        bench.until(kind)
        seen.append(bench.shows("port_1"))
    assert seen == [0x21, 0x0C, 0x64, 0x14]


def test_a_letter_goes_to_port_a_and_is_strobed_by_port_c():
    assert list(bus_writes(("K", "")))[:6] == [
        (0x18, 0x80), (0x1A, 0x04), (0x1A, 0x00), (0x18, 0x4B), (0x1A, 0x05), (0x1A, 0x01),
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("line", "shown"), [(1, "ALLMUILE TPAIL"), (2, "AHHKSIJC PRAIJ"), (3, "ADDGWAFG TRAAF")]
)
def test_a_stuck_data_line_spoils_the_letters_and_nothing_else(line, shown):
    bench = Bench(faults=[{"fault": "data_line_stuck", "line": line}])
    assert bench.shows("lcd_1", "sent_1", "signal_a") == (shown, "ALLOWING TRAIN", "green")
    bench.do("report", fault="data_line_stuck")
    bench.until("fault_repaired")
    assert bench.shows("lcd_1", "faults") == ("ALLOWING TRAIN", 0)


def test_reporting_the_display_neither_reports_nor_mends_a_wrong_side_failure():
    bench = Bench(faults=[{"fault": "data_line_stuck"}, {"fault": "one_byte_counter"}])
    bench.do("wheels", end="a", way="in", count=260)
    bench.do("wheels", end="b", way="out", count=4)
    bench.until("section_cleared")
    bench.do("report", fault="data_line_stuck")
    assert bench.dangers_left == ["wrong_side_unreported"]
    bench.until("fault_repaired")
    assert (bench.shows("faults"), bench.dangers_left) == (1, ["wrong_side_unreported"])


@pytest.mark.parametrize(
    ("fault", "light_dbm", "level_v"),
    [("cable_cut", None, 2.5), ("fibre_bent", -35, 2.5), ("carrier_lost", -13, 0)],
)
def test_the_light_and_the_level_tell_a_silent_heads_faults_apart(fault, light_dbm, level_v):
    bench = Bench(length_m=5000, faults=[{"fault": fault, "end": "b"}])
    assert bench.shows("light_b", "level_b", "section") == (light_dbm, level_v, "failed")
    bench.do("repair")
    assert bench.shows("light_b", "section") == (-13, "disturbed")


def test_the_longest_link_has_enough_light_and_the_shortest_has_too_little_when_bent():
    bench = Bench(length_m=50_000)
    assert bench.shows("section") == "clear"
    bench.do("inject", fault="fibre_bent", end="a")
    assert bench.shows("section") == "failed"


def test_radio_interference_disturbs_a_telephone_cable_but_not_a_fibre():
    bench = Bench(copper=["a"])
    for end, section in (("b", "clear"), ("a", "disturbed")):
        bench.do("inject", fault="interference", end=end)
        bench.wait(11)
        assert bench.shows("section") == section


def test_a_telephone_cable_has_no_fibre_to_bend():
    bench = Bench(copper=["a"])
    with pytest.raises(InputError, match="no fibre to bend"):
        bench.do("inject", fault="fibre_bent", end="a")
    assert [label for label in bench.core.faults() if "bent" in label] == ["Fibre bent at B"]


def test_the_worked_answers_are_the_equipments_own():
    vary = catalogue().exercises["axle-counter-inside-the-unit"].document["vary"]
    for row in vary["planned"]:
        assert Bench(length_m=row["km"] * 1000).shows("light_b") + 32 == row["db"]
    for row in vary["port"]:
        lit = [name.split() for bit, name in enumerate(PORT_1) if int(row["hex"], 16) >> bit & 1]
        said = ", ".join(f"{end} is {colour.lower()}" for colour, end in lit)
        assert row["answer"] == f"{said}, siren off"
