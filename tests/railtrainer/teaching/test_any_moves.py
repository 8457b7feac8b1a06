"""After any moves by an instructor and a student, the pages agree with a simple account of them.

The account is kept here in whole minutes, and shares no code with the product.
"""

from datetime import UTC, datetime, timedelta

import pytest
import time_machine
from django.db import transaction
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from railtrainer.runs.finishing import finish
from railtrainer.runs.models import Ending
from tests.tabs import Tab
from tests.world import new_cast, work

START = datetime(2031, 1, 6, 9, tzinfo=UTC)
MINUTES = st.sampled_from([1, 4, 9, 25])


def moment(minute):
    return START + timedelta(minutes=minute)


class Exam(RuleBasedStateMachine):
    def __init__(self, clock):
        super().__init__()
        self.clock, self.undo = clock, transaction.savepoint()
        clock.move_to(START)
        self.now, self.limit, self.closes, self.allowed, self.extra = 0, 10, 40, 2, 0
        self.own_times = self.paused_at = self.began = None
        self.is_excused, self.scores = False, []

    def teardown(self):
        transaction.savepoint_rollback(self.undo)

    @initialize(opens=st.sampled_from([0, 0, 5]), is_hidden=st.booleans())
    def assign(self, opens, is_hidden):
        cast, self.opens, self.is_hidden = new_cast(), opens, is_hidden
        times = {"opens_at": moment(opens), "closes_at": moment(self.closes)}
        self.exam = cast.assign(mode="exam", attempts=2, hides_results=is_hidden, **times)
        self.page = f"/assignments/{self.exam.pk}/"
        self.student, self.teacher = Tab(cast.student, "/"), Tab(cast.owner, "/")
        self.adjusting = f"{self.page}students/{cast.student.pk}/"
        self.old_terms = Tab(cast.owner, f"{self.page}edit/")

    @property
    def window(self):
        opens, closes = self.own_times or (self.opens, self.closes)
        return opens, closes + self.extra

    @property
    def exam_time(self):
        return self.now if self.paused_at is None else self.paused_at

    @property
    def left(self):
        return min(self.began + self.limit + self.extra, self.window[1]) - self.exam_time

    @property
    def is_sitting(self):
        return self.began is not None

    @property
    def may_start(self):
        is_open = self.window[0] <= self.now < self.window[1] and self.paused_at is None
        return is_open and not self.is_sitting and len(self.scores) < self.allowed

    def ended(self, score):
        self.began = None
        self.scores.append(score)

    def end_if_overdue(self):
        for run in self.exam.runs.filter(finished_at=None, deadline__lte=moment(self.now)):
            finish(run=run, ending=Ending.DEADLINE)
        if self.is_sitting and self.left <= 0:
            self.ended(0)

    @rule(minutes=MINUTES)
    def wait(self, minutes):
        self.now += minutes
        self.clock.move_to(moment(self.now))
        self.end_if_overdue()

    @rule()
    def try_to_start(self):
        self.student.session.post(f"{self.page}start/", follow=True)
        if self.may_start:
            self.began = self.now

    @precondition(lambda self: self.is_sitting and self.paused_at is None)
    @rule(done=st.sampled_from([((2, 3, 1), 100), ((1, 2, 3, 1), 85), ((2,), 30)]))
    def hand_in(self, done):
        work(self.exam.runs.get(finished_at=None), *done[0])
        self.ended(done[1])

    @precondition(lambda self: self.is_sitting)
    @rule()
    def end_their_exam(self):
        self.teacher.open(self.adjusting).press("End their exam now")
        self.ended(0)

    def put_back(self, minutes, *, only_if_open=False):
        if self.opens <= self.now or not only_if_open:
            self.closes += minutes
        if self.own_times and (self.own_times[0] <= self.now or not only_if_open):
            self.own_times = (self.own_times[0], self.own_times[1] + minutes)

    @rule(minutes=MINUTES)
    def add_minutes(self, minutes):
        self.teacher.open(self.page).press("Add minutes", minutes=minutes)
        self.limit += minutes
        self.put_back(minutes)

    @rule()
    def pause_or_resume(self):
        self.teacher.open(self.page).press("Pause" if self.paused_at is None else "Resume")
        if self.paused_at is None:
            self.paused_at = self.now
            return
        lost, self.paused_at = self.now - self.paused_at, None
        self.put_back(lost, only_if_open=True)
        if self.is_sitting:
            self.began += lost

    @rule()
    def hide_or_release(self):
        wall = self.teacher.open(self.page)
        wall.follow("Release").press("Yes") if self.is_hidden else wall.press("Hide results")
        self.is_hidden = not self.is_hidden

    @rule(minutes=MINUTES, attempts=st.integers(0, 1))
    def give_more(self, minutes, attempts):
        self.extra, self.allowed = self.extra + minutes, self.allowed + attempts
        more = {"extra_min": self.extra, "extra_attempts": self.allowed - 2}
        self.teacher.open(self.adjusting).press("Save", **more)

    @precondition(lambda self: not self.is_sitting)
    @rule(wait=st.sampled_from([0, 5]), length=MINUTES)
    def give_a_make_up(self, wait, length):
        self.own_times = (self.now + wait, self.now + wait + length)
        opens, closes = (f"{moment(each):%Y-%m-%dT%H:%M}" for each in self.own_times)
        self.teacher.open(self.adjusting).press("Save", opens_at=opens, closes_at=closes)

    @rule()
    def excuse_or_not(self):
        self.is_excused = not self.is_excused
        self.teacher.open(self.adjusting).press("Save", is_excused=self.is_excused, reason="Ill")

    @rule()
    def save_terms_that_were_opened_long_ago(self):
        self.old_terms.press("Save").open(f"{self.page}edit/")

    @invariant()
    def the_students_pages_agree(self):
        page = self.student.open(self.page)
        assert ("Start the exam" in page.text) == self.may_start
        assert self.exam.runs.count() == len(self.scores) + self.is_sitting
        assert ("You have" in "".join(page.texts(".caution"))) == (
            self.is_sitting and self.paused_at is None
        )
        for timer in page.page.select("[data-left-s]"):
            assert int(timer["data-left-s"]) == self.left * 60
        if self.is_hidden:
            assert not set(page.texts(".score")) - {"0"}
        assert (self.student.open("/library/").path == "/library/") != self.is_sitting
        if run := self.exam.runs.exclude(score=None).first():
            shown = self.student.open(f"/runs/{run.pk}/debrief/").texts("[data-score]")
            assert bool(shown) == (not self.is_hidden and not self.is_sitting)

    @invariant()
    def the_gradebook_agrees(self):
        is_missed = self.window[1] <= self.exam_time and self.window[0] <= self.now
        score = max(self.scores, default=0 if is_missed and not self.is_sitting else None)
        book = self.teacher.open(f"/classes/{self.exam.course_id}/gradebook/?q=sample+student")
        assert book.texts(".score") == ([] if score is None or self.is_excused else [str(score)])


@pytest.mark.slow
def test_after_any_moves_every_page_agrees(db):
    with time_machine.travel(START, tick=False) as clock:
        limits = settings(max_examples=12, stateful_step_count=25)
        run_state_machine_as_test(lambda: Exam(clock), settings=limits)
