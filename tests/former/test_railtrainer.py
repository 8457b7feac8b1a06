"""The adapters do what the released functions did."""

from contextlib import ExitStack
from importlib import import_module
from unittest import mock

import pytest

from railtrainer.api import progress_of
from railtrainer.courses.audit import text_of
from railtrainer.materials.frames import analysis

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")


@pytest.fixture
def exam(cast):
    return cast.assign(mode="exam", title="Finals")


def test_a_change_audited_in_words_logs_those_words_and_each_grade(cast, exam):
    audited = import_module("railtrainer.assignments.changes").audited
    with audited(exam, cast.owner, "moderated") as entry:
        entry.what += " by the board"
        exam.adjustments.create(user=cast.student, score=90)
    assert [text_of(each) for each in cast.course.audit.reverse()] == [
        ("Finals: moderated by the board", "", "", ""),
        ("Finals: grade changed", "no grade", "90, passed", "moderated"),
    ]


def test_faults_are_listed_by_their_labels(exam):
    interventions = import_module("railtrainer.assignments.interventions")
    assert "Lever 2: lamp out" in interventions.faults_for(exam)


def test_a_gradebook_row_takes_and_gives_standings(cast, exam):
    standings = [progress_of(cast.student, exam)]
    row = import_module("railtrainer.reports.gradebook").Row(place=None, standings=standings)
    assert row.standings is row.progress is standings


def test_the_routes_of_a_run_are_gathered_from_every_app():
    routes = {str(each.pattern): each.name for each in import_module("railtrainer.urls").of_a_run}
    assert routes.items() >= {"": "run", "debrief/": "debrief", "intervene/": "intervene"}.items()


@pytest.mark.parametrize("tool", ["pytest", "unittest"])
def test_a_limit_that_is_patched_by_its_former_name_applies_and_is_put_back(tool):
    former, limit = import_module("railtrainer.frames.analysis"), analysis.PROOF_S
    with pytest.MonkeyPatch.context() as patch, ExitStack() as patches:
        for seconds in (1, 2):
            if tool == "pytest":
                patch.setattr(former, "PROOF_S", seconds)
            else:
                patches.enter_context(mock.patch.object(former, "PROOF_S", seconds))
            assert seconds == analysis.PROOF_S
    assert limit == analysis.PROOF_S == former.PROOF_S
