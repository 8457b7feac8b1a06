"""Every page and every panel: accessible, and fitting a laptop's screen and a phone's."""

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from railtrainer.exercises.catalogue import catalogue
from railtrainer.runs.attempts import start_assigned
from simulators.grading.exercise import read_exercise
from simulators.grading.solution import solve
from tests.browser.pages import press, serious_faults
from tests.railtrainer.test_permissions import ROUTES, url_of
from tests.world import furnish, work

NOT_PAGES = {
    "health",
    "manual_picture",
    "lti_keys",
    "lti_frame",
    "lti_reply",
    "lti_arrive",
    "export",
    "own_data",
    "student_data",
    "account_data",
    "lesson_picture",
    "export_exercise",
    "run_record",
    "frame_export",
    "export_timetable",
    "layout_download",
}
OVERFLOW = "(axis) => document.documentElement['scroll' + axis] - window['inner' + axis]"


def faults(page):
    if page.locator("[data-panel]").count():
        expect(page.locator("[data-link]")).to_be_hidden()
    found = serious_faults(page)
    if page.locator("body.one-screen").count() and page.evaluate(OVERFLOW, "Height") > 0:
        found.append(f"{page.url} does not fit one screen")
    page.set_viewport_size({"width": 390, "height": 844})
    if page.evaluate(OVERFLOW, "Width") > 0:
        found.append(f"{page.url} is too wide for a phone")
    page.set_viewport_size({"width": 1366, "height": 768})
    return found


def test_every_page(server, cast, visit, new_page):
    world = furnish(cast)
    pages = {
        "anonymous": new_page(),
        "student": visit(cast.student, "/"),
        "owner": visit(cast.owner, "/"),
        "keeper": visit(world.keeper, "/"),
    }
    found = []
    for name, (method, fill, allowed) in ROUTES.items():
        if method == "POST" or name in NOT_PAGES:
            continue
        url = server.url + url_of(world, name, fill)
        roles = allowed & {"student", "owner"} or allowed & {"keeper"}
        for role in ["anonymous"] if "anonymous" in allowed else roles:
            assert pages[role].goto(url).ok
            found += faults(pages[role])

    owner = pages["owner"]
    for button in ("Invite a colleague", "sign-in slip"):
        owner.goto(server.url + reverse("people", args=[cast.course.pk]))
        press(owner, button)
        found += faults(owner)
    owner.goto(server.url + reverse("roster", args=[cast.course.pk]))
    owner.get_by_label("Or paste a list").fill("Ann Sample\nTotal")
    press(owner, "Preview")
    assert found + faults(owner) == []


@pytest.mark.parametrize("shelf", catalogue().shelves, ids=lambda shelf: shelf.simulator.name)
def test_every_panel_in_a_lesson_an_exam_and_a_replay(server, cast, visit, shelf):
    page = visit(cast.student, f"/lessons/{shelf.lessons[0].id}/")
    found = faults(page)
    # Exercises that share a lesson share a kind of panel.
    for entry in {entry.lesson_id: entry for entry in shelf.exercises}.values():
        exam = cast.assign(entry.id, mode="exam", is_open_book=True)
        run = start_assigned(student=cast.student, assignment=exam)
        page.goto(f"{server.url}/runs/{run.pk}/")
        found += faults(page)

    solved, moves = solve(read_exercise(run.document, run.seed), run.seed)
    page.goto(server.url)
    done = [move for move in moves if move.action]
    assert (
        work(run, *(m.action for m in done), times=[*(m.at_ms for m in done), solved.now_ms]).score
        == 100
    )
    page.goto(f"{server.url}/runs/{run.pk}/debrief/")
    found += faults(page)
    page.goto(f"{server.url}/runs/{run.pk}/replay/#{solved.now_ms}")
    expect(page.get_by_role("log")).to_contain_text("✓")
    assert found + faults(page) == []
