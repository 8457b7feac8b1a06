import pytest

from simulators.kernel.errors import InputError
from simulators.station.equipment.card import decode
from tests.simulators.station.driving import Driven, train


@pytest.fixture
def card():
    bare = Driven(program="none")
    bare.write(0x300, 0x13)
    bare.write(0x301, 0x00, 0x00)
    return bare


def poll(card):
    card.write(0x300, 0x0C)
    return card.read(0x300)


def close(card, *names):
    for name in names:
        assert card.do("switch", name=name) is None


def test_power_on_tests_the_lamps_goes_dark_and_then_shows_red():
    station, seen = Driven(), []
    for _ in range(4):
        seen.append((station["latch"], station["signal_arrival_up"]))
        station.wait(0.6)
    assert seen == [(0x00, "red"), (0x00, "red"), (0xFF, "red"), (0xAA, "red")]


def test_a_train_during_the_lamp_test_keeps_its_green():
    station = Driven()
    station.press("arrival_up")
    assert station["latch"] == 0x6A
    station.wait(5)
    assert station["latch"] == 0x6A


@pytest.mark.parametrize(
    ("icw1", "words"),
    [
        (0x13, ["icw2", "icw4", "ocw1", "ocw1"]),
        (0x11, ["icw2", "icw3", "icw4", "ocw1"]),
        (0x12, ["icw2", "ocw1", "ocw1", "ocw1"]),
    ],
)
def test_icw1_decides_which_words_follow(icw1, words):
    card = Driven(program="none")
    card.write(0x300, icw1)
    card.write(0x301, 0, 0, 0, 0)
    assert [each["word"] for each in card.facts("port_written")] == ["icw1", *words]


def test_nothing_interrupts_before_initialisation_and_a_line_already_high_must_rise_again():
    card = Driven(program="none")
    close(card, "arrival_up")
    assert not card["irq3"]
    card.write(0x300, 0x13)
    card.write(0x301, 0, 0)
    assert poll(card) & 0x80 == 0
    card.do("switch", name="arrival_up", closed=False)
    close(card, "arrival_up")
    assert poll(card) == 0x80


def test_icw1_clears_the_mask(card):
    card.write(0x301, 0xF5)
    assert card.read(0x301) == 0xF5
    card.write(0x300, 0x13)
    assert card["imr"] == 0


def test_priority_decides_and_a_level_in_service_blocks_those_below(card):
    close(card, "departure_down", "arrival_down")
    assert poll(card) == 0x81
    assert (card["irr"], card["isr"], card["irq3"]) == (0b1000, 0b0010, False)
    assert poll(card) & 0x80 == 0
    close(card, "arrival_up")
    assert poll(card) == 0x80
    card.write(0x300, 0x20)
    assert card["isr"] == 0b0010
    card.write(0x300, 0x63)
    assert card["isr"] == 0b0010
    card.write(0x300, 0x61)
    assert poll(card) == 0x83


def test_ocw3_chooses_the_register_and_a_poll_lasts_one_read(card):
    close(card, "arrival_up", "departure_up")
    assert card.read(0x300) == 0b0101
    card.write(0x300, 0x0B)
    assert [poll(card), card.read(0x300), card.read(0x300)] == [0x80, 0b0001, 0b0001]
    card.write(0x300, 0x0A)
    assert card.read(0x300) == 0b0100


def test_a_masked_request_waits_in_the_irr_only_while_its_line_is_high(card):
    card.write(0x301, 0x01)
    close(card, "arrival_up")
    assert (card["irr"], card["irq3"]) == (1, False)
    card.write(0x301, 0x00)
    assert card["irq3"]
    card.do("switch", name="arrival_up", closed=False)
    assert (card["irr"], card["irq3"]) == (0, False)
    assert card.facts("request_lost") == [{"sensor": "arrival_up"}]


def test_rotation_puts_the_level_just_served_last(card):
    close(card, "arrival_up", "arrival_down")
    poll(card)
    card.write(0x300, 0xA0)
    card.do("switch", name="arrival_up", closed=False)
    close(card, "arrival_up")
    assert poll(card) == 0x81


def test_the_decoder_covers_eight_addresses_and_ignores_lines_above_a9():
    devices = ["unselected", "pic", "pic", "spare", "spare", "latch", "latch", "spare", "spare"]
    assert [decode(port) for port in range(0x2FF, 0x309)] == [*devices, "unselected"]
    assert decode(0x704) == "latch"


def test_the_latch_is_active_low_at_two_addresses_and_cannot_be_read(card):
    card.write(0x305, 0x9A)
    card.write(0x306, 0x00)
    assert (card["status"], card["signal_arrival_down"]) == (0x65, "green")
    assert card.read(0x304) == 0xFF


@pytest.mark.parametrize("byte", [0x00, 0xFF])
def test_a_dark_or_doubly_lit_signal_means_stop(card, byte):
    card.write(0x304, 0x55, byte)
    assert card["signal_departure_down"] == "red"


def test_a_press_counts_once_unless_the_debouncing_fails():
    trains = [train(f"{n}", "up", f"{n}", f"10:0{n}", 60) for n in range(1, 6)]
    station = Driven(*trains)
    station.press("arrival_up")
    assert len(station.facts("train_admitted")) == 1
    station.do("inject", fault="bounce", sensor="arrival_up")
    station.press("arrival_up")
    assert len(station.facts("train_admitted")) == 4


def test_a_missing_end_of_interrupt_deafens_that_level_and_those_below():
    station = Driven(faults=[{"fault": "missing_eoi"}])
    station.press("arrival_down", "departure_down")
    assert (station["platform_1"], station["isr"]) == ("145dw", 0b10)
    station.press("arrival_up")
    assert station["platform_3"] == "139up"
    station.do("repair")
    station.press("departure_down")
    assert (station["platform_1"], station["isr"]) == ("", 0)


def test_the_automatic_routines_hear_nothing_through_a_wrong_mask():
    station = Driven()
    station.write(0x301, 0xF1)
    station.press("arrival_up")
    assert station["platform_3"] == ""
    station.write(0x301, 0xF0)
    station.press("arrival_up")
    assert station["platform_3"] == "139up"


def test_one_interrupt_steps_from_sensor_to_led():
    station = Driven(program="stepping")
    station.wait(2)
    assert station.do("step") == "no_interrupt"
    close(station, "arrival_up")
    seen = []
    for _ in range(7):
        station.do("step")
        seen.append((station["irr"], station["isr"], station["platform_3"], station["latch"]))
    assert seen == [
        (1, 0, "", 0xAA),
        (1, 0, "", 0xAA),
        (0, 1, "", 0xAA),
        (0, 1, "139up", 0xAA),
        (0, 1, "139up", 0x6A),
        (0, 0, "139up", 0x6A),
        (0, 0, "139up", 0x6A),
    ]


def test_a_level_triggered_line_held_high_interrupts_again_and_again_but_ends():
    station = Driven()
    station.write(0x300, 0x1B)
    station.write(0x301, 0, 0)
    close(station, "arrival_up")
    assert (station["platform_3"], station["waiting"]) == ("139up", "150up")


def test_a_sensor_that_is_out_of_use_is_masked_by_the_program():
    station = Driven(masked=["departure_up"])
    assert (station["imr"], station["masked"]) == (0xF4, "departure_up")


@pytest.mark.parametrize("scenario", [{"mode": "manual"}, {"program": "none"}])
def test_only_the_program_in_automatic_mode_can_mask_a_sensor(scenario):
    with pytest.raises(InputError, match="`masked` only by the program"):
        Driven(masked=["departure_up"], **scenario)


def test_a_level_left_in_service_blocks_those_below_until_one_end_of_interrupt():
    station = Driven(faults=[{"fault": "left_in_service", "sensor": "arrival_down"}])
    station.press("arrival_down", "arrival_up")
    assert [facts["train"] for facts in station.facts("train_admitted")] == ["139up"]
    station.write(0x300, 0x20)
    station.press("arrival_down", "departure_down")
    assert (station["isr"], station["trains_departed"]) == (0, 1)
