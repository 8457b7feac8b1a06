import pytest

from simulators.station.simulator import STATION
from tests.simulators.station.driving import Driven

# These are only for drawing the panel.
DRAWN = ("train_", "motion_", "timers", "bus", "transceiver", "testing", "trace")


@pytest.mark.parametrize("scenario", [{"mode": "manual"}, {"traffic": True}, {"piezo": {}}])
def test_every_value_that_a_goal_might_use_has_words(scenario):
    for name, value in Driven(**scenario).core.state().items():
        if name == "bus_sides" or not name.startswith(DRAWN):
            assert name in STATION.state_words
            assert "_" not in STATION.state_words.clause(name, value)


@pytest.mark.parametrize(
    ("name", "value", "words"),
    [
        ("trains_to_go", 2, "2 trains still had to leave"),
        ("masked", "arrival_up,departure_down", "the mask shut out up arrival and down departure"),
        ("platform_2A", "7up", "the PC listed 7up at platform 2A"),
        ("latch", 0x6A, "the latch was 6Ah"),
    ],
)
def test_a_value_is_said_as_a_student_would_see_it(name, value, words):
    assert STATION.state_words.clause(name, value) == words
