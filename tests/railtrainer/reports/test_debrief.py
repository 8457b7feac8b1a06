import pytest

from tests.sockets import session_of
from tests.world import sit


@pytest.mark.parametrize(("levers", "is_below"), [((1,), True), ((), False)])
def test_a_total_below_0_is_explained(cast, levers, is_below):
    run = sit(cast.student, cast.assign(), *levers)
    page = session_of(cast.student).get(f"/runs/{run.pk}/debrief/").text
    assert run.score == 0
    assert ("a total below 0 scores 0" in page) == is_below
