import time

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from railtrainer.authoring.drafts import create_draft, publish
from railtrainer.authoring.editor import Editor
from railtrainer.authoring.exchange import exported, imported
from railtrainer.authoring.notation import read_pattern, write_pattern
from railtrainer.exercises.catalogue import catalogue
from railtrainer.jobs.isolation import OverCapError, run_isolated
from simulators.grading.exercise import read_exercise
from tests.sockets import session_of
from tests.world import STRAIGHT_ROUTE

every_exercise = pytest.mark.parametrize("entry", catalogue().graded(), ids=lambda entry: entry.id)


def as_shown(exercise):
    """What a browser would send from the editor, untouched."""
    editor = Editor(exercise.owner, exercise.draft, None)
    forms = [editor.basics, editor.scenario, *(f for s in editor.sections for f in s.forms)]
    values = {field.html_name: field.value() for form in forms for field in form}
    sent = {
        name: value for name, value in values.items() if value is not None and value is not False
    }
    return sent | {"changed_at": exercise.changed_at.isoformat()}


def save(exercise, **changes):
    response = session_of(exercise.owner).post(
        f"/own/exercises/{exercise.pk}/", as_shown(exercise) | changes
    )
    exercise.refresh_from_db()
    return response


@pytest.fixture
def copy(cast):
    return create_draft(owner=cast.owner, document=catalogue().exercises[STRAIGHT_ROUTE].document)


@every_exercise
def test_an_exercise_comes_through_the_editor_and_an_export_unchanged(cast, entry):
    exercise = create_draft(owner=cast.owner, document=entry.document)
    assert save(exercise).status_code == 302
    travelled = imported(exported(exercise.draft)) | {"id": entry.id}
    for seed in range(3):
        assert read_exercise(travelled, seed) == read_exercise(entry.document, seed)


def test_the_editor_changes_order_windows_points_and_what_is_critical(copy):
    edits = {"steps-1-after": ["home"], "steps-1-window.to_s": "20", "steps-1-points": "50"}
    save(copy, **edits, **{"deductions-0-is_critical": "on", "scenario-vary.due_s.max": "90"})
    rubric = read_exercise(copy.draft, 0).rubric
    starter = rubric.steps[1]
    assert (starter.after, starter.window.to_s, starter.points) == (["home"], 20, 50)
    assert "locked" in [each.id for each in rubric.critical]
    assert copy.draft["vary"]["due_s"]["max"] == 90


@pytest.mark.slow
def test_removing_a_step_drops_what_referred_to_it_and_a_new_question_is_solved(copy):
    question = {"text": "How many?", "answer": "6", "explanation": "Count them.", "points": "50"}
    save(copy, **{"steps-3-remove": "on"}, **{f"questions-new-{k}": v for k, v in question.items()})
    assert "at-distant" not in str(copy.draft)
    assert publish(exercise=copy) == []


def test_a_slip_in_the_editor_is_named_and_what_was_typed_is_kept(copy):
    before = copy.draft
    page = save(copy, **{"steps-0-on": "event = lever_mvoed", "basics-title": "Typed title"}).text
    assert "lever_mvoed" in page
    assert "The events are: lever_moved" in page
    assert "Typed title" in page
    assert copy.draft == before


def test_publishing_explains_a_failure_and_publishes_nothing(copy):
    save(copy, **{"steps-2-window.to_s": "1"})
    assert "“Pull 1, the distant, after both stop signals”: Too late" in publish(exercise=copy)[0]
    copy.refresh_from_db()
    assert copy.published is None


def test_an_uploaded_exercise_cannot_name_a_file(cast, copy, tmp_path):
    table = tmp_path / "frame.csv"
    table.write_text("No,Released by\n1,\n2,\n3,")
    upload = SimpleUploadedFile(
        "x.toml", exported(copy.draft | {"scenario": {"frame": str(table)}})
    )
    page = session_of(cast.rival).post("/own/exercises/new/", {"file": upload}, follow=True)
    assert "no built-in frame" in page.text
    assert not cast.rival.own_exercises.exists()


def test_a_lessons_html_stays_text(cast):
    text = "## Points\n<script>x()</script> [go](javascript:x())"
    form = {"title": "Mine", "bench": "lever-frame-free-play", "markdown": text}
    page = (
        session_of(cast.student)
        .get(session_of(cast.owner).post("/own/lessons/new/", form).url)
        .text
    )
    assert '<h2 id="part-points">Points</h2>' in page
    assert "<script>x" not in page
    assert 'href="javascript' not in page


def test_a_pattern_reads_back_as_it_was_written():
    pattern = {
        "event": ["a", "b"],
        "n": 2,
        "id": "2",
        "ok": True,
        "s": {"min": 1.5},
        "t": {"max": 9},
        "u": {"max": "${case.slowest}"},
        "v": {"min": "${least}", "max": "${most}"},
    }
    assert read_pattern(write_pattern(pattern)) == pattern


@every_exercise
def test_every_built_in_pattern_can_be_typed_again(entry):
    items = [
        item for each in entry.document["rubric"].values() if type(each) is list for item in each
    ]
    for item in items:
        for pattern in (item.get(key) for key in ("on", "state") if type(item) is dict):
            if isinstance(pattern, dict):
                assert read_pattern(write_pattern(pattern)) == pattern


def test_isolated_work_is_stopped_at_its_caps():
    with pytest.raises(OverCapError, match="seconds"):
        run_isolated(time.sleep, 60, seconds=0.5, megabytes=500)
    with pytest.raises(OverCapError, match="memory"):
        run_isolated(time.sleep, 60, seconds=60, megabytes=1)
    with pytest.raises(ValueError, match="invalid literal"):
        run_isolated(int, "x", seconds=60, megabytes=500)
