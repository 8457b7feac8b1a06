"""What to do differently, what to practise, and the glossary."""

import pytest
from bs4 import BeautifulSoup

from railtrainer.exercises.catalogue import catalogue
from railtrainer.exercises.glossary import GENERAL, glossary_for, terms_of
from railtrainer.exercises.markup import heading_anchor, render_markdown
from railtrainer.exercises.study import study_table
from railtrainer.runs.attempts import start_assigned, start_practice
from simulators.grading.exercise import read_exercise
from tests.tabs import Tab
from tests.world import STRAIGHT_ROUTE, published, sit, work

ENTRY = catalogue().exercises[STRAIGHT_ROUTE]
every_shelf = pytest.mark.parametrize("shelf", catalogue().shelves, ids=lambda s: s.simulator.name)


def mark_ids(entry):
    rubrics = [read_exercise(entry.document, seed).rubric for seed in range(12)]
    kinds = ("steps", "goals", "questions", "deductions", "critical")
    return {item.id for rubric in rubrics for kind in kinds for item in getattr(rubric, kind)}


@every_shelf
def test_every_exercise_and_danger_leads_to_a_heading_of_a_lesson(shelf):
    table = study_table(shelf.simulator.name)
    assert table.exercises.keys() == {entry.id for entry in shelf.exercises}
    assert table.dangers.keys() == {danger.name for danger in shelf.simulator.dangers}
    places = [*table.exercises.values(), *table.dangers.values()]
    for exercise_id, marks in table.marks.items():
        assert marks.keys() <= mark_ids(catalogue().exercises[exercise_id]), exercise_id
        places += marks.values()
    for lesson_id, heading in (place.split("#") for place in places):
        assert f'id="{heading_anchor(heading)}"' in catalogue().lessons[lesson_id].html, heading


@every_shelf
def test_every_value_that_a_goal_names_has_words(shelf):
    rubrics = [read_exercise(e.document, n).rubric for e in shelf.exercises for n in range(4)]
    named = {name for rubric in rubrics for goal in rubric.goals for name in goal.state}
    assert [name for name in named if name not in shelf.simulator.state_words] == []


def test_a_debrief_leads_with_the_worst_mistakes_and_their_place_in_the_lesson(cast):
    copy = published(cast.owner, ENTRY.document)
    copy.origin = ENTRY.id
    copy.save()
    run = sit(cast.student, cast.assign(copy.pk), 1, 1, 2, 3, 1)
    tab = Tab(cast.student, f"/runs/{run.pk}/debrief/")
    (mistake,) = tab.texts("[data-mistakes] li")
    assert mistake.startswith("Avoid this Tried a locked lever (2 times)")
    assert tab.text.index("What to do differently") < tab.text.index("Marks")
    page, anchor = tab.page.select("[data-mistakes] a")[-1]["href"].split("#")
    assert tab.open(page).page.select_one(f"article #{anchor}")

    right = sit(cast.student, cast.assign(), 2, 3, 1)
    assert "differently" not in tab.open(f"/runs/{right.pk}/debrief/").text


def suggested(student):
    return Tab(student, "/").texts("[data-suggestions] li")


def test_home_suggests_what_went_wrong_until_it_goes_right(cast):
    work(start_practice(user=cast.student, entry=ENTRY), 1, 2, 3, 1)
    assert "Avoid this: Tried a locked lever" in suggested(cast.student)[0]
    assert suggested(cast.classmate) == []
    Tab(cast.student, "/").press("Try again")
    work(cast.student.runs.get(finished_at=None), 2, 3, 1)
    assert suggested(cast.student) == []


def test_home_gives_away_no_hidden_result_and_no_help_during_an_exam(cast):
    exam = cast.assign(mode="exam", hides_results=True)
    sit(cast.student, exam, 1, 2)
    assert suggested(cast.student) == []
    Tab(cast.owner, f"/assignments/{exam.pk}/release/").press("Yes")
    assert len(suggested(cast.student)) == 1
    start_assigned(student=cast.student, assignment=cast.assign(mode="exam"))
    assert suggested(cast.student) == []


def test_a_term_is_explained_once_and_only_in_plain_text():
    text = (
        "## Points\n`points` [points](/x) appoints <b>Facing Points</b>, points, points, switches"
    )
    page = BeautifulSoup(render_markdown(text, glossary_for("lever_frame")), "html.parser")
    assert [each.text for each in page.select(".term")] == ["Facing Points", "points"]
    assert "American: switch" in page.select(".term")[1]["data-equivalents"]
    assert not page.b


def test_every_term_is_on_the_glossarys_page_once(cast):
    names = [GENERAL, *(shelf.simulator.name for shelf in catalogue().shelves)]
    anchors = [term.anchor for name in names for term in terms_of(name)]
    listed = Tab(cast.student, "/library/").follow("Glossary").page.select("dl > div")
    assert [each["id"] for each in listed] == list(dict.fromkeys(anchors)) == anchors


def test_practice_explains_the_terms_in_a_brief_and_an_exam_does_not(cast):
    for mode in ("practice", "exam"):
        run = start_assigned(
            student=cast.student, assignment=cast.assign("lever-frame-shunt", mode)
        )
        assert bool(Tab(cast.student, f"/runs/{run.pk}/").texts(".term")) == (mode == "practice")
