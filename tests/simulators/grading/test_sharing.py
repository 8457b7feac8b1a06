"""Marks for each seat of a shared run."""

import msgspec
import pytest

from railtrainer.exercises.catalogue import catalogue
from simulators.block.book import duties
from simulators.grading.exercise import WHOLE, read_exercise
from simulators.grading.remarking import Journal
from simulators.grading.seat_marking import DONE_FOR_THEM, NEVER_DUE
from simulators.grading.sharing import AtSeat, HandOver, SharedPlay, Stop, seats_of
from simulators.kernel.errors import InputError

SEATS = ("Birley", "Cawood", "Denby")


def document(name="block-three-boxes"):
    return catalogue().exercises[name].document


class Line:
    """Three students. Each does one duty every so many seconds, or none at all."""

    def __init__(self):
        self.play = SharedPlay(read_exercise(document(), 1), 1)
        self.journal = []
        for seat in SEATS:
            self.apply(HandOver(seat, "student"))

    def apply(self, action):
        self.journal.append((self.play.now_ms, msgspec.to_builtins(action)))
        return self.play.apply(action)

    def act(self, seat, do, **arguments):
        return self.apply(AtSeat(seat, "student", {"do": do, **arguments}))

    def work(self, seconds, **paces):
        for second in range(seconds):
            self.play.advance(self.play.now_ms + 1000)
            for seat in () if self.play.whole.ending else SEATS:
                pace = paces.get(seat, 1)
                if pace and second % pace == 0 and self.play.holders[seat] == "student":
                    for duty in duties(self.play.view(seat).core.box):
                        self.apply(AtSeat(seat, "student", msgspec.to_builtins(duty.action)))
                        break
        return self

    def results(self):
        return [self.play.view(seat).result() for seat in SEATS]


def test_only_an_exercise_with_several_seats_can_be_shared():
    assert seats_of(read_exercise(document(), 0)) == SEATS
    assert seats_of(read_exercise(document("block-through-train"), 0)) == ()


def test_everyone_who_works_by_the_book_has_full_marks():
    results = Line().work(900).results()
    assert [(each.score, each.passed, each.left_out) for each in results] == [(100, True, [])] * 3


def test_a_slow_student_loses_marks_and_the_neighbours_lose_none():
    line = Line().work(1790, Cawood=25)
    line.apply(Stop())
    birley, cawood, denby = line.results()
    assert (birley.score, denby.score) == (100, 100)
    assert any(mark.id == "slow" for mark in cawood.marks)


def test_a_student_who_does_nothing_fails_and_what_they_held_up_is_left_out_for_the_others():
    line = Line().work(1800, Cawood=0)
    birley, cawood, denby = line.results()
    assert not cawood.passed
    for neighbour in (birley, denby):
        assert all(mark.good for mark in neighbour.marks)
        assert {mark.reason for mark in neighbour.left_out} == {NEVER_DUE}


@pytest.mark.parametrize("good_work_s", [0, 60, 120])
def test_ignoring_the_bell_is_a_fail_that_counts(good_work_s):
    cawood = Line().work(good_work_s).work(1800, Cawood=0).results()[1]
    assert (cawood.counts, cawood.passed) == (True, False)


def test_a_neighbours_dangerous_act_fails_only_that_neighbour():
    line = Line()
    while not line.play.view("Cawood").core.box.ends["left"].inbound.awaited:
        line.work(1)
    line.act("Cawood", "ring", side="left", code="2-1")
    birley, cawood, denby = line.work(1200).results()
    critical = [mark.id for mark in cawood.marks if mark.kind == "critical"]
    assert critical == ["danger:tail_lamp_not_seen"]
    assert (birley.score, cawood.passed, denby.score) == (100, False, 100)


def test_what_the_computer_did_for_an_absent_student_is_left_out():
    line = Line()
    line.apply(HandOver("Birley", "computer"))
    line.work(40).apply(HandOver("Birley", "student"))
    birley = line.work(900).results()[0]
    assert {mark.id: mark.reason for mark in birley.left_out}["accept-down"] == DONE_FOR_THEM
    assert (birley.score, birley.passed, birley.counts) == (100, True, True)


def test_a_student_who_was_away_for_all_of_it_has_no_grade():
    line = Line()
    line.apply(HandOver("Birley", "computer"))
    line.work(900).apply(Stop())
    birley = line.results()[0]
    assert (birley.counts, birley.passed) == (False, False)


@pytest.mark.parametrize(
    ("action", "cause"),
    [
        (AtSeat("Ashby", "student", {"do": "pull", "lever": 2}), "computer is working here"),
        (AtSeat("Birley", "student", {"do": "send_train"}), "send_train"),
        (AtSeat("Birley", "instructor", {"do": "pull", "lever": 2}), "student is working here"),
        (AtSeat("Firby", "student", {"do": "pull", "lever": 2}), "no place 'Firby'"),
        (AtSeat(WHOLE, "instructor", {"do": "pull", "lever": 2}), "Take a seat first"),
        (HandOver("Firby", "student"), "no place 'Firby'"),
    ],
)
def test_nobody_acts_at_a_place_that_is_not_theirs(action, cause):
    with pytest.raises(InputError, match=cause):
        Line().apply(action)


def test_a_seat_is_marked_again_from_the_journal_alone():
    line = Line().work(300, Cawood=7)
    line.apply(Stop())
    for seat, result in zip(SEATS, line.results(), strict=True):
        again = Journal(document() | {"shared_as": seat}, 1, True, line.journal, line.play.now_ms)
        assert again.replayed().result() == result
