"""What an instructor is told by the trial, and where they pick an exercise."""

import pytest

from railtrainer.authoring import drafts
from railtrainer.authoring.drafts import create_draft, publish, save_draft
from railtrainer.exercises.access import exercise_choices
from railtrainer.exercises.catalogue import catalogue
from railtrainer.jobs import isolation
from railtrainer.jobs.isolation import OverCapError
from railtrainer.runs.models import Run
from simulators.grading.exercise import read_exercise
from tests.marking import released_exercises
from tests.railtrainer.authoring.test_authoring import save
from tests.simulators.grading.exercises import document, question, step
from tests.sockets import session_of
from tests.world import published

pytestmark = pytest.mark.slow

LABEL = " (the same for everyone)"


def tried(owner, exercise):
    draft = create_draft(owner=owner, document=exercise)
    publish(exercise=draft)
    draft.refresh_from_db()
    return draft


def see(exercise, number, **form):
    form = {"run": number, "changed_at": exercise.changed_at.isoformat()} | form
    url = f"/own/exercises/{exercise.pk}/trial-run/"
    return session_of(exercise.owner).post(url, form, follow=True).text


def labels(user):
    return {name: label for _, group in exercise_choices(user) for name, label in group}


@pytest.fixture
def older(cast):
    return tried(cast.owner, released_exercises()["lever-frame-putting-it-back"])


def test_an_older_file_is_published_with_advice_and_each_piece_is_a_run(older):
    assert older.is_up_to_date
    assert labels(older.owner)[older.pk].endswith(LABEL)
    number = [each["kind"] for each in older.trial_runs].index("right_work_loses")
    page = see(older, number)
    run = Run.objects.get()
    assert (run.mode, run.score, "Worked by the computer" in page) == ("trial", 75, True)
    assert "does the same job safely, but scores 75" in page
    assert session_of(older.owner).get(f"/runs/{run.pk}/replay/").status_code == 200


def test_a_finding_that_blocks_is_a_run_too(cast):
    exercise = tried(cast.owner, document(steps=[step("a", 2)]))
    assert (exercise.published, exercise.trial_runs[0]["blocks"]) == (None, True)
    assert "Not done." in see(exercise, 0)


@pytest.mark.parametrize("form", [{"changed_at": "earlier"}, {"run": "99"}, {"run": "x"}])
def test_a_run_of_another_trial_is_not_shown(cast, form):
    exercise = tried(cast.owner, document(steps=[step("a", 2)]))
    assert "has changed since that trial" in see(exercise, 0, **form)
    assert not Run.objects.exists()


def test_an_edit_clears_the_advice(cast):
    exercise = tried(cast.owner, document(steps=[step("a", 2)]))
    save_draft(exercise=exercise, document=exercise.draft | {"title": "New"})
    exercise.refresh_from_db()
    assert exercise.trial_runs == []


def test_attacks_that_reach_their_cap_do_not_stop_publishing(cast, monkeypatch):
    def capped(work, exercise, **caps):
        if work is drafts.attack_exercise:
            raise OverCapError("It was stopped.")
        return work(exercise)

    monkeypatch.setattr(isolation, "run_isolated", capped)
    exercise = tried(cast.owner, released_exercises()["lever-frame-straight-route"])
    assert (exercise.is_up_to_date, exercise.tried_since) == (True, None)
    page = session_of(cast.owner).get(f"/own/exercises/{exercise.pk}/").text
    assert "did not finish. It was stopped." in page


def test_built_in_exercises_that_can_be_copied_are_labelled(cast):
    labelled = {name for name, label in labels(cast.owner).items() if label.endswith(LABEL)}
    assert labelled == {e.id for e in catalogue().graded() if e.document.get("same_for_everyone")}
    assert "lever-frame-straight-route" in labelled


@pytest.mark.parametrize(
    ("more", "can_be_copied", "is_labelled"),
    [
        ({}, None, True),
        ({"vary": {"n": [1]}}, None, False),
        ({"vary": {"n": [1]}}, True, True),
        ({"vary": {"n": [1]}}, False, False),
        ({"vary": {"n": [1]}, "same_for_everyone": True}, False, True),
    ],
)
def test_an_instructors_exercise_is_labelled_by_its_trial(cast, more, can_be_copied, is_labelled):
    exercise = published(cast.owner, document(steps=[step("a", 2)]) | more)
    type(exercise).objects.update(can_be_copied=can_be_copied)
    assert labels(cast.owner)[exercise.pk].endswith(LABEL) == is_labelled


def test_the_editor_sets_the_point_the_method_and_the_dangers_allowed(cast):
    exercise = create_draft(owner=cast.owner, document=document(steps=[step("a", 2)]))
    basics = {"rubric.tests": "T", "method": "M", "rubric.allow_dangers": ["points_moved"]}
    first = {"essential": "on", "because": "B", "on": "", "state": "lever_2 = reversed"}
    save(
        exercise,
        **{f"basics-{name}": value for name, value in basics.items()},
        **{f"steps-0-{name}": value for name, value in first.items()},
    )
    saved = read_exercise(exercise.draft, 0)
    rubric, (only,) = saved.rubric, saved.rubric.steps
    assert (saved.method, rubric.tests, rubric.allow_dangers) == ("M", "T", ["points_moved"])
    assert (only.essential, only.because, only.on) == (True, "B", {})
    assert only.state == {"lever_2": "reversed"}


def test_a_choice_keeps_its_id_when_it_is_reworded_or_moved_in_the_editor(cast):
    choices = [{"id": "r", "text": "red"}, {"id": "b", "text": "blue"}, "pink"]
    asked = question(choices=choices, answer="r")
    exercise = create_draft(owner=cast.owner, document=document(questions=[asked]))
    save(exercise, **{"questions-0-choices": "crimson\npink\nblue"})
    (saved,) = read_exercise(exercise.draft, 0).rubric.questions
    assert (saved.choices, saved.choice_ids) == (["crimson", "pink", "blue"], ["r", "", "b"])
    assert saved.answer == "crimson"
