"""Drafts and pictures in lessons, and a model solution in the editor's forms."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from railtrainer.authoring.drafts import PLACEHOLDER_BRIEF, create_draft, publish
from railtrainer.exercises.catalogue import catalogue
from tests.tabs import Tab
from tests.world import PNG, STRAIGHT_ROUTE

DOCUMENT = catalogue().exercises[STRAIGHT_ROUTE].document


def write(cast, picture, description="A [green] dot"):
    upload = SimpleUploadedFile("dot.png", picture)
    typed = {"title": "Dots", "markdown": "Look.", "picture": upload, "description": description}
    return Tab(cast.owner, "/own/").follow("Write a lesson").press("Save", is_draft=True, **typed)


def test_students_see_a_lesson_and_its_picture_once_it_is_no_draft(cast):
    editor = write(cast, PNG)
    lesson = cast.owner.own_lessons.get()
    pages = [f"/lessons/{lesson.pk}/", f"/pictures/{lesson.pictures.get().pk}/"]

    def answers(user):
        return [Tab(user, page).response.status_code for page in pages]

    assert (answers(cast.owner), answers(cast.student)) == ([200, 200], [404, 404])
    assert "Dots" not in Tab(cast.student, "/library/").text
    editor.press("Save", is_draft=False)
    assert (answers(cast.student), answers(cast.outsider)) == ([200, 200], [404, 404])
    image = Tab(cast.student, pages[0]).page.select_one(".prose img")
    assert (image["src"], image["alt"]) == (pages[1], "A [green] dot")

    editor.open(f"/own/lessons/{lesson.pk}/").press("Save", remove_picture=lesson.pictures.get().pk)
    lesson.refresh_from_db()
    assert (lesson.markdown, lesson.pictures.count()) == ("Look.", 0)


@pytest.mark.parametrize(
    ("picture", "description", "problem"),
    [
        (b"<svg xmlns='http://www.w3.org/2000/svg'/>", "Shapes", "not a PNG, JPEG, GIF or WebP"),
        (PNG + bytes(2_000_000), "Large", "2 MB at most"),
        (PNG, "", "Say what the picture shows"),
    ],
    ids=["svg", "large", "undescribed"],
)
def test_a_refused_picture_loses_none_of_the_text(cast, picture, description, problem):
    tab = write(cast, picture, description)
    assert problem in tab.text
    assert (tab.texts("textarea"), cast.owner.own_lessons.count()) == (["Look."], 0)


def test_moves_are_changed_removed_added_and_put_in_order_in_the_forms(cast):
    moves = [{"action": {"do": "pull", "lever": lever}} for lever in (3, 5, 6)]
    exercise = create_draft(owner=cast.owner, document=DOCUMENT | {"solution": moves})
    tab = Tab(cast.owner, f"/own/exercises/{exercise.pk}/")
    typed = {
        "move-2-remove": True,
        "move-3-action": "do = pull; lever = 1",
        "move-new-action": "do = pull; lever = 2",
        "move-new-place": "1",
    }
    tab.press("Save", **typed)
    exercise.refresh_from_db()
    assert [move["action"]["lever"] for move in exercise.draft["solution"]] == [2, 3, 1]

    assert "In move 1, “do” must" in tab.press("Save", **{"move-1-action": "do = sing"}).text
    exercise.refresh_from_db()
    assert exercise.draft["solution"][0]["action"] == {"do": "pull", "lever": 2}


@pytest.mark.slow
def test_saving_the_forms_untouched_keeps_a_solution_of_any_simulator(cast):
    for entry in (each for shelf in catalogue().shelves for each in shelf.exercises[1::4]):
        exercise = create_draft(owner=cast.owner, document=entry.document)
        assert not Tab(cast.owner, f"/own/exercises/{exercise.pk}/").press("Save").texts(".error")
        exercise.refresh_from_db()
        assert exercise.draft["solution"] == entry.document["solution"], entry.id


def test_a_placeholder_brief_is_not_published(cast):
    exercise = create_draft(owner=cast.owner, document=DOCUMENT | {"brief": PLACEHOLDER_BRIEF})
    publish(exercise=exercise)
    exercise.refresh_from_db()
    assert exercise.published is None
    assert "The brief still has" in Tab(cast.owner, f"/own/exercises/{exercise.pk}/").text
