"""What helps a new student: the tour, the glossary, skipping a wait, and slowing down."""

import pytest
from playwright.sync_api import expect

from railtrainer.exercises.catalogue import catalogue
from railtrainer.runs.attempts import start_assigned, start_practice
from tests.browser.pages import follow, press, pull, serious_faults


def practise(cast, visit, name, **options):
    run = start_practice(user=cast.student, entry=catalogue().exercises[name])
    page = visit(cast.student, f"/runs/{run.pk}/", **options)
    expect(page.locator("[data-panel]")).to_be_enabled()
    return page


@pytest.mark.parametrize("shelf", catalogue().shelves, ids=lambda shelf: shelf.simulator.name)
def test_a_first_visit_gets_a_tour_and_a_phone_gets_large_controls(cast, visit, shelf):
    page = practise(cast, visit, shelf.exercises[1].id, width=390, height=844)
    tour = page.get_by_role("region", name="A tour of this panel")
    expect(tour).to_contain_text("Tour, 1 of")
    stops = 1
    while tour.get_by_role("button", name="Next").is_visible():
        press(tour, "Next")
        stops += 1
        expect(page.locator(".toured")).to_be_in_viewport()
        expect(tour).to_be_in_viewport()
    assert 3 <= stops <= 6
    press(tour, "Finish the tour")
    page.reload()
    expect(page.locator("[data-notice]")).to_contain_text("Read the brief")
    expect(tour).to_be_hidden()

    small = page.locator("main :is(button, select, summary):visible").evaluate_all(
        """controls => controls
            .filter(each => Math.min(each.offsetWidth, each.offsetHeight) < 44)
            .map(each => [each.textContent, each.offsetWidth, each.offsetHeight].join(" "))"""
    )
    assert small == []


def test_working_the_panel_ends_the_tour_and_a_button_starts_it_again(cast, visit):
    page = practise(cast, visit, "lever-frame-straight-route")
    tour = page.get_by_role("region", name="A tour of this panel")
    expect(tour).to_be_visible()
    assert serious_faults(page) == []
    pull(page, 2)
    expect(tour).to_be_hidden()
    press(page, "Tour", exact=True)
    expect(tour.get_by_role("button", name="Next")).to_be_focused()


def test_a_term_shows_its_meaning_in_place(cast, visit):
    page = visit(cast.student, f"/lessons/{catalogue().shelves[0].lessons[0].id}/")
    follow(page, "points", exact=True)
    expect(page.get_by_role("dialog")).to_contain_text("American: switch")
    assert serious_faults(page) == []
    page.keyboard.press("Escape")
    expect(page.get_by_role("dialog")).to_be_hidden()
    assert "/lessons/" in page.url


def test_a_wait_in_an_exam_is_skipped(cast, visit):
    exam = cast.assign("station-first-turn", "exam")
    run = start_assigned(student=cast.student, assignment=exam)
    page = visit(cast.student, f"/runs/{run.pk}/")
    expect(page.locator("[data-panel]")).to_be_enabled()
    expect(page.get_by_role("region", name="A tour of this panel")).to_be_hidden()
    lines = page.get_by_role("log").locator("p")
    before = lines.count()
    press(page, "Skip to next event")
    expect(lines.nth(before)).to_be_visible(timeout=5000)


def test_the_speed_drops_when_a_train_needs_the_student(cast, visit):
    page = practise(cast, visit, "station-first-turn")
    page.get_by_label("Speed").select_option("8")
    press(page, "Start", exact=True)
    expect(page.locator("[data-notice]")).to_contain_text("Back to normal speed", timeout=40_000)
    page.reload()
    expect(page.locator("[data-panel]")).to_be_enabled()
    expect(page.get_by_label("Speed")).to_have_value("1")
