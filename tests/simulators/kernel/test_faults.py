import pytest

from simulators.kernel.event_kinds import EventTable
from simulators.kernel.faults import Fault, FaultKind, FaultList, FaultTable
from simulators.kernel.technician import Technician
from simulators.kernel.timeline import Timeline

KINDS = (
    FaultKind("lamp_out", "lamp out, signal {place}", "signal"),
    FaultKind("flicker", "flicker, track {place}", "track", lasts=False),
    FaultKind("fuse", "fuse blown"),
)
LAMP_1, LAMP_2, FUSE = Fault("lamp_out", 1), Fault("lamp_out", 2), Fault("fuse")


class Lamps(FaultList):
    def __init__(self, **table):
        super().__init__(Timeline(), FaultTable(EventTable(), KINDS, **table))
        self.effects = []

    def take_effect(self, fault):
        self.effects.append(("on", fault))

    def put_right(self, fault):
        self.effects.append(("off", fault))

    def kinds(self):
        return [event.kind for event in self.timeline.events]


@pytest.fixture
def lamps():
    return Lamps(repairer="technician")


def test_a_fault_sets_in_secretly_with_a_fact_for_each_sort_of_place(lamps):
    lamps.start(LAMP_1)
    (event,) = lamps.timeline.events
    assert event.facts == {"fault": "lamp_out", "signal": 1, "track": None}
    assert (event.secret, event.text) == (True, "A fault set in: lamp out, signal 1.")


def test_a_fault_that_does_not_last_has_its_effect_and_leaves_nothing_to_mend(lamps):
    lamps.start(Fault("flicker", "A"))
    assert (len(lamps.effects), lamps.mend()) == (1, False)


def test_injecting_a_fault_again_replaces_its_setting(lamps):
    lamps.start(Fault("lamp_out", 1, "red"))
    lamps.start(Fault("lamp_out", 1, "green"))
    assert [each.setting for each in lamps.current()] == ["green"]


def test_a_fault_that_cannot_begin_again_is_left_as_it_is(lamps):
    lamps.can_begin_again = False
    assert (lamps.start(FUSE), lamps.start(FUSE), lamps.kinds()) == (True, False, ["fault_began"])


@pytest.mark.parametrize(
    ("asked", "left"),
    [
        ((), []),
        (("lamp_out",), [FUSE]),
        (("lamp_out", 2), [LAMP_1, FUSE]),
        ((None, 1), [LAMP_2, FUSE]),
    ],
)
def test_a_repair_mends_every_fault_that_fits_and_no_other(lamps, asked, left):
    for fault in (LAMP_1, LAMP_2, FUSE):
        lamps.start(fault)
    assert (lamps.mend(*asked), lamps.current()) == (True, left)


def test_a_scheduled_fault_begins_and_ends_on_time(lamps):
    lamps.schedule(LAMP_1, 5, lasts_s=2)
    lamps.timeline.advance(60_000)
    assert [event.at_ms for event in lamps.timeline.events] == [5000, 7000]
    assert lamps.effects == [("on", LAMP_1), ("off", LAMP_1)]


def test_where_nobody_is_called_to_faults_their_end_is_as_secret_as_their_beginning():
    lamps = Lamps(ended_event="fault_ended")
    lamps.start(FUSE)
    lamps.mend()
    assert (lamps.kinds()[-1], lamps.timeline.events[-1].secret) == ("fault_ended", True)


@pytest.mark.parametrize(
    ("reported", "outcome", "left"),
    [(LAMP_1, "fault_repaired", []), (LAMP_2, "fault_not_found", [LAMP_1])],
)
def test_the_technician_looks_only_where_they_are_sent(lamps, reported, outcome, left):
    lamps.start(LAMP_1)
    Technician(lamps, 10_000).call(reported)
    assert lamps.timeline.events[-1].facts["correct"] == (not left)
    lamps.timeline.advance(10_000)
    assert (lamps.kinds()[-1], lamps.current()) == (outcome, left)


def test_the_technician_takes_one_call_at_a_time(lamps):
    technician = Technician(lamps, 10_000)
    technician.call(LAMP_1)
    lamps.timeline.advance(9_999)
    assert technician.call(LAMP_2).rule == "technician_busy"
    lamps.timeline.advance(10_000)
    assert technician.call(LAMP_2) is None
