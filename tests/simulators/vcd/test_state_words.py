from simulators.vcd.equipment.cycles import cycles_of
from simulators.vcd.scenario import Times
from simulators.vcd.simulator import VCD
from tests.simulators.vcd.driving import Driver


def test_a_value_is_said_in_words_and_not_by_its_name():
    words, state = VCD.state_words, Driver(speed_kmh=80).at(76).core.state()
    said = {name: words.clause(name, value) for name, value in state.items() if name in words}
    assert said["penalties"] == "the unit had applied the penalty brake 1 time"
    assert said["section_ended"] == "the train had not reached the end of the section"
    cycles = [words.clause("cycle", name) for name in cycles_of("electric", Times())]
    assert [each for each in [*said.values(), *cycles] if "_" in each] == []
