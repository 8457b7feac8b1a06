"""The computer signallers, on seeded lines of every kind."""

import pytest

from simulators.block.book import duties
from simulators.block.simulator import BLOCK
from simulators.kernel.chance import Chance
from simulators.kernel.dangers import DANGER_EVENT
from tests.simulators.block.lines import ACCIDENTS, any_line, crowded_sections

SEEDS = range(120)
HOURS_MS = 4 * 3_600_000


def run_out(line, until_ms=HOURS_MS):
    """Run until nothing is due. Gives each time that a section held two trains."""
    crowded = []
    while (due_ms := line.next_due_ms()) is not None and due_ms <= until_ms:
        line.advance(due_ms)
        crowded += crowded_sections(line.railway)
    return crowded


def events_of(line):
    return [event for place in line.places.values() for event in place.timeline.events]


def unfinished(line):
    states = {name: place.state() for name, place in line.places.items()}
    wanted = {"the_frame": "normal", "the_shelf": "normal", "the_trains": "gone"}
    return [(n, key) for n, state in states.items() for key in wanted if state[key] != wanted[key]]


@pytest.mark.parametrize("seed", SEEDS)
def test_they_never_put_two_trains_in_a_section_and_every_train_arrives(seed):
    line = BLOCK.start_shared(any_line(seed), seed)
    assert run_out(line) == []
    assert [each.text for each in events_of(line) if each.kind in ACCIDENTS] == []
    assert (unfinished(line), line.next_due_ms()) == ([], None)


@pytest.mark.parametrize("seed", SEEDS[:60])
def test_students_who_work_by_the_book_are_blamed_for_nothing(seed):
    """Each seat has a student of their own speed, so each is the slow neighbour of another."""
    line, chance = BLOCK.start_shared(any_line(seed), seed), Chance(seed, "pace")
    paces = {name: chance.pick([1, 2, 5]) for name in line.places}
    for name in paces:
        line.hand_over(name, "student")
    for second in range(1, 7200):
        line.advance(second * 1000)
        for name, place in line.places.items():
            if second % paces[name] == 0 and (duty := next(duties(place.box), None)):
                assert place.apply(duty.action) is None
        if second % 100 == 0 and second > 900 and not unfinished(line):
            break
    blame = [
        each.text
        for each in events_of(line)
        if each.kind == DANGER_EVENT
        or False in (each.facts.get("proper"), each.facts.get("attention"))
    ]
    assert (blame, unfinished(line)) == ([], [])


@pytest.mark.parametrize("seed", SEEDS)
def test_they_take_a_box_over_however_a_student_has_left_its_shelf(seed):
    line, chance = BLOCK.start_shared(any_line(seed), seed), Chance(seed, "student")
    name = chance.pick(list(line.places))
    seat = line.places[name]
    line.advance(chance.between(0, 400_000))
    line.hand_over(name, "student")
    for _ in range(chance.between(1, 40)):
        line.advance(line.timeline.now_ms + chance.between(0, 6000))
        duty = next(duties(seat.box), None)
        seat.apply(duty.action if duty and chance.between(0, 1) else chance.pick(seat.controls()))
    line.advance(line.timeline.now_ms + 2500)
    line.hand_over(name, "computer")
    crowded = run_out(line)
    if not any(each.kind == DANGER_EVENT for each in seat.timeline.events):
        assert (crowded, unfinished(line), line.next_due_ms()) == ([], [], None)
    others = (place for place in line.places.values() if place is not seat)
    assert not any(e.kind == DANGER_EVENT for place in others for e in place.timeline.events)


def test_the_check_for_two_trains_notices_them():
    scenario = {"controls": [], "trains": [{"name": "2A01"}, {"name": "2A02"}], "between_m": 5000}
    line = BLOCK.start_shared(scenario, 0)
    line.hand_over("Ashby", "student")
    line.places["Ashby"].apply(BLOCK.read_action({"do": "pull", "lever": 3}))
    line.advance(60_000)
    line.places["Ashby"].apply(BLOCK.read_action({"do": "replace", "lever": 3}))
    line.places["Ashby"].apply(BLOCK.read_action({"do": "pull", "lever": 3}))
    assert ["2A01", "2A02"] in run_out(line)
