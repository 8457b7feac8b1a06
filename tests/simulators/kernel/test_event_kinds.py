import pytest

from simulators.kernel.event_kinds import EventTable


def table(text):
    events = EventTable()
    return events, events.add("train_held", ("train",), text)


def test_data_that_is_no_fact_is_a_detail_which_the_sentence_can_use():
    _, held = table("{train} is held at {where}.")
    event = held.event(0, {"train": "1A", "where": "the home"})
    assert (event.facts, event.details) == ({"train": "1A"}, {"where": "the home"})
    assert event.text == "1A is held at the home."


def test_another_table_tells_the_same_event_in_its_own_words():
    event = table("{train} is held.")[1].event(0, {"train": "1A"})
    assert table("{train} est retenu.")[0].worded(event).text == "1A est retenu."


def test_braces_in_the_data_stay_text():
    assert table("{train} is held.")[1].event(0, {"train": "{x.y}"}).text == "{x.y} is held."


def test_a_kind_cannot_be_added_twice():
    with pytest.raises(ValueError, match="train_held"):
        table("Held.")[0].add("train_held", (), "Stopped.")
