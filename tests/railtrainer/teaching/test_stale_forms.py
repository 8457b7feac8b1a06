"""A form that was opened before someone else's change must not undo that change."""

from datetime import timedelta

import pytest
from django.utils import timezone

from railtrainer.runs.attempts import start_assigned
from tests.tabs import Tab
from tests.world import furnish


def test_saving_old_terms_keeps_added_minutes_and_hidden_results(cast):
    closes_at = timezone.now().replace(second=0, microsecond=0) + timedelta(hours=1)
    exam = cast.assign(mode="exam", closes_at=closes_at)
    run = start_assigned(student=cast.student, assignment=exam)
    terms = Tab(cast.owner, f"/assignments/{exam.pk}/edit/")
    Tab(cast.owner, f"/assignments/{exam.pk}/").press("Add minutes").press("Hide results")

    terms.press("Save", title="Renamed")
    exam.refresh_from_db()
    assert (exam.title, exam.time_limit_s, exam.hides_results) == ("Renamed", 900, True)
    assert exam.closes_at == closes_at + timedelta(minutes=5)
    assert exam.runs.get().deadline == run.deadline + timedelta(minutes=5)


# The page, its button, and two of its fields, each with two values.
FORMS = [
    ("/assignments/{w.exam.pk}/edit/", "Save", ("pass_mark", "60", "70"), ("title", "New")),
    ("/classes/{w.course.pk}/settings/", "Save", ("name", "One", "Two"), ("time_zone", "UTC")),
    (
        "/assignments/{w.exam.pk}/students/{w.student.pk}/",
        "Save",
        ("extra_min", "5", "9"),
        ("extra_attempts", "2"),
    ),
    (
        "/classes/{w.course.pk}/people/{w.student.pk}/details/",
        "Save",
        ("extra_percent", "25", "50"),
        ("section", "B"),
    ),
    ("/own/lessons/{w.own_lesson.pk}/", "Save", ("markdown", "One", "Two"), ("title", "New")),
]


def shown(tab, name):
    field = tab.page.select_one(f'form[method="post"] [name="{name}"]')
    chosen = field.select_one("option[selected]") or field
    return chosen.get("value", chosen.get_text().strip())


@pytest.mark.parametrize(("page", "button", "first", "second"), FORMS)
def test_two_tabs_that_change_different_fields_both_count(cast, page, button, first, second):
    page = page.format(w=furnish(cast))
    one, other = Tab(cast.owner, page), Tab(cast.colleague, page)
    other = other if other.response.status_code == 200 else Tab(cast.owner, page)
    one.press(button, **{first[0]: first[1]})
    other.press(button, **{second[0]: second[1]})
    now = Tab(cast.owner, page)
    assert (shown(now, first[0]), shown(now, second[0])) == (first[1], second[1])


@pytest.mark.parametrize(("page", "button", "first", "second"), FORMS)
def test_two_changes_to_one_field_are_shown_to_the_later_user(cast, page, button, first, second):
    page, (name, earlier, later) = page.format(w=furnish(cast)), first
    one, other = Tab(cast.owner, page), Tab(cast.owner, page)
    one.press(button, **{name: earlier})
    assert f"Someone changed this to “{earlier}”" in other.press(button, **{name: later}).text
    assert (shown(other, name), shown(Tab(cast.owner, page), name)) == (later, earlier)
    other.press(button)
    assert shown(Tab(cast.owner, page), name) == later


def test_an_old_editor_does_not_overwrite_a_newer_draft(cast):
    exercise = furnish(cast).own_exercise
    one, other = (Tab(cast.owner, f"/own/exercises/{exercise.pk}/") for _ in range(2))
    title = next(each["name"] for each in one.page("input") if each["name"].endswith("title"))
    one.press("Save", **{title: "Newer"})
    other.press("Save")
    exercise.refresh_from_db()
    assert exercise.draft["title"] == "Newer"


def test_an_old_page_of_a_timetable_undoes_no_newer_change(cast):
    world = furnish(cast)
    page = f"/timetables/{world.timetable.pk}/trains/{world.booking.pk}/"
    first, second, third, fourth = (Tab(cast.owner, page) for _ in range(4))
    first.press("Save", platform="9").press("Rename", name="Newer")
    second.press("Save", name="Mail")
    third.press("Rename")
    assert "Someone changed this to “Newer”" in fourth.press("Rename", name="Older").text
    booking = world.timetable.bookings.get(pk=world.booking.pk)
    assert (booking.platform, booking.name) == ("9", "Mail")
    assert cast.owner.timetables.get().name == "Newer"
