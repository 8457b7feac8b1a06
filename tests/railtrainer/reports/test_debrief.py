from datetime import timedelta

import pytest
from django.utils import timezone

from railtrainer.runs.models import EntryKind
from tests.sockets import session_of
from tests.world import sit


@pytest.mark.parametrize(("levers", "is_below"), [((1,), True), ((), False)])
def test_a_total_below_0_is_explained(cast, levers, is_below):
    run = sit(cast.student, cast.assign(), *levers)
    page = session_of(cast.student).get(f"/runs/{run.pk}/debrief/").text
    assert run.score == 0
    assert ("a total below 0 scores 0" in page) == is_below


@pytest.mark.parametrize(("away_s", "words"), [(0.2, "less than a second"), (75, "1 min 15 s")])
def test_an_interruption_says_how_long_the_student_was_away(cast, away_s, words):
    run = sit(cast.student, cast.assign())
    left = timezone.now()
    for kind, recorded_at in [
        (EntryKind.CONNECTED, left),
        (EntryKind.DISCONNECTED, left),
        (EntryKind.CONNECTED, left + timedelta(seconds=away_s)),
    ]:
        run.journal.create(kind=kind, at_ms=0, recorded_at=recorded_at)
    page = session_of(cast.owner).get(f"/runs/{run.pk}/debrief/").text
    assert f"Away for {words}." in page
