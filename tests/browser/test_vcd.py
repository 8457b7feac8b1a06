import csv
import re

import pytest
from playwright.sync_api import expect

from railtrainer.exercises.catalogue import catalogue
from railtrainer.runs.attempts import start_unassigned
from tests.browser.pages import hand_in, hurry, stop_hurrying, tap
from tests.browser.test_axle_counter import SMALL_TARGETS
from tests.marking import released_exercises


@pytest.fixture
def cab(cast, visit):
    def cab(exercise_id, **options):
        document = catalogue().exercises[exercise_id].document
        run = start_unassigned(user=cast.student, document=document)
        page = visit(cast.student, f"/runs/{run.pk}/", **options)
        expect(page.get_by_role("button", name="Horn")).to_be_enabled()
        return page

    return cab


def button(page, name):
    return page.get_by_role("button", name=name).first


def expect_display(page, text):
    expect(page.locator("[data-lcd]")).to_have_attribute("aria-label", re.compile(text))


def test_a_student_drives_to_a_penalty_and_recovers(cab):
    page = cab("vcd-recover-from-a-penalty")
    page.get_by_role("button", name="Start", exact=True).click()
    hurry(page)
    expect_display(page, "PB applied")
    expect(page.locator("[data-valve]")).to_contain_text("VENTING")
    page.keyboard.press("Space")
    expect(page.get_by_role("log")).to_contain_text("The pedal has no effect")
    page.keyboard.press("o")
    button(page, "Service").click()
    expect_display(page, "L2")
    expect(page.get_by_role("img", name="Speed 0 km/h")).to_be_visible()
    stop_hurrying(page)
    button(page, "Reset").click()
    page.get_by_label("So that the train is still held").check()
    button(page, "Answer").click()
    for name in ("Report", "Release", "Notch 2"):
        button(page, name).click()

    expect(page.locator("[data-score]")).to_have_text("100")
    expect(
        page.get_by_role("img", name=re.compile("Warning 2, Penalty 1, Penalty 2"))
    ).to_be_visible()
    with page.expect_download() as download:
        page.get_by_role("link", name="Download the recorder").click()
    with download.value.path().open(encoding="utf-8-sig") as file:
        entries = [row["Entry"] for row in csv.DictReader(file)]
    assert (
        entries.index("Cycle: Penalty 1") < entries.index("Pedal ignored") < entries.index("Reset")
    )


def test_a_pedal_held_through_a_pause_counts_once_and_does_not_restart_the_clock(cab):
    page = cab("vcd-free-play-diesel")
    log = page.get_by_role("log")
    for _ in range(5):
        page.keyboard.down("Space")
    expect(log).to_contain_text("Pedal held down")
    button(page, "Pause").click()
    expect(button(page, "Resume")).to_be_visible()
    page.keyboard.up("Space")
    page.wait_for_timeout(2000)
    expect(log).not_to_contain_text("let go")
    button(page, "Resume").click()
    expect(log).to_contain_text("Pedal let go")
    assert log.inner_text().count("Pedal pressed") == 1

    # Pause still has the focus, and the space bar must not press it.
    page.keyboard.press("Space")
    expect_display(page, "Foot switch")
    expect(button(page, "Pause")).to_be_visible()


def test_a_pedal_held_through_a_reload_is_let_go(cab):
    page = cab("vcd-free-play-diesel")
    page.keyboard.down("Space")
    expect(page.get_by_role("log")).to_contain_text("Pedal held down")
    page.reload()
    expect(page.get_by_role("log")).to_contain_text("Pedal let go")


def test_the_cab_works_by_touch_on_a_phone(cab):
    page = cab("vcd-free-play", width=390, height=844, has_touch=True)
    for name in ("Release", "Notch 1", "Pedal"):
        tap(button(page, name))
    tap(page.locator("summary", has_text="Recorder"))
    expect(page.get_by_role("cell", name="Pedal", exact=True)).to_have_count(1)
    assert page.locator("[data-recorder] .scroll").evaluate(
        "it => it.scrollWidth <= it.clientWidth"
    )
    expect(page.get_by_role("row", name="Pedal")).to_contain_text("2025-03-18")
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    assert page.evaluate(SMALL_TARGETS) == []
    tap(page.locator("summary", has_text="Switches"))
    assert page.evaluate(SMALL_TARGETS) == []


def test_the_seal_takes_two_clicks_and_a_handle_can_be_dragged(cab):
    page = cab("vcd-free-play")
    page.locator("summary", has_text="Switches").click()
    button(page, "Break the seal").click()
    expect_display(page, "suppressed")
    button(page, "Confirm: bypass").click()
    expect_display(page, "VCD Bypass / but healthy")
    slot = page.locator(".controller .slot")
    slot.locator("i").drag_to(slot, target_position={"x": 20, "y": 10})
    expect(button(page, "Notch 4")).to_have_attribute("aria-pressed", "true")
    assert page.evaluate("document.documentElement.scrollHeight") == 768


def test_the_debrief_gives_the_speed_that_was_really_reached(cast, visit):
    document = released_exercises()["vcd-drive-a-section"]
    run = start_unassigned(user=cast.student, document=document)
    page = visit(cast.student, f"/runs/{run.pk}/")
    page.get_by_role("button", name="Start", exact=True).click()
    button(page, "Notch 4").click()
    hurry(page)
    expect(page.get_by_role("img", name="Speed 110 km/h")).to_be_visible(timeout=20_000)
    hand_in(page)
    account = "The train reached 110 km/h where the limit is 80 km/h."
    expect(page.locator("[data-overspeed]")).to_contain_text(account)
    expect(page.locator("tr.critical").first).to_contain_text(account)
    expect(page.locator("main")).not_to_contain_text("83 km/h")
