import json
import re

from playwright.sync_api import expect

from railtrainer.runs.attempts import start_unassigned
from tests.browser.pages import hurry, tap
from tests.nx import train, ts2_line

TOO_SMALL = """[...document.querySelectorAll(".panel :is(button, select, input, [role=tab])")]
  .filter((each) => each.offsetWidth && Math.min(each.offsetWidth, each.offsetHeight) < 44)
  .map((each) => each.outerHTML)"""


def open_panel(visit, user, scenario, **options):
    document = {
        "format": 1,
        "id": "sample",
        "simulator": "nx",
        "title": "Sample",
        "brief": "A sample.",
        "scenario": scenario,
    }
    run = start_unassigned(user=user, document=document)
    page = visit(user, f"/runs/{run.pk}/", **options)
    expect(page.locator(".panel")).to_be_enabled()
    expect(page.locator("[data-knob]").first).to_have_attribute("data-shows", "stop")
    return page


def button(page, name):
    return page.get_by_role("button", name=re.compile(f"^{name}(,|$)"))


def tab(page, name):
    page.get_by_role("tab", name=name, exact=True).click()


def test_a_train_is_routed_across_the_plant(visit, cast):
    page = open_panel(visit, cast.student, {"trains": [train("315", "T4", "N3")]})
    button(page, "Entrance 8R").click()
    expect(page.locator('[data-exit][data-lit="true"]')).to_have_count(8)
    button(page, "Exit 14R").click()
    expect(button(page, "Entrance 8R")).to_have_accessible_name("Entrance 8R, clear, route called")
    expect(page.get_by_role("img", name="Switch 7, reversed")).to_be_visible()
    expect(page.locator('.light[data-circuit="3P"]')).to_have_attribute("data-shows", "locked")

    button(page, "Entrance 6R").click()
    button(page, "Exit 14R").click()
    expect(page.locator("[data-notice]")).to_contain_text("held by route 8R to 14R")

    button(page, "Entrance 14R").click()
    button(page, "Exit N3").click()
    tab(page, "Field")
    expect(page.locator("[data-field] .train")).to_have_text("315")
    hurry(page)
    log = page.get_by_role("log")
    expect(log).to_contain_text("Train 315 has left by N3", timeout=60_000)
    expect(page.locator('.light:not([data-shows="clear"])')).to_have_count(0)
    assert page.evaluate("document.documentElement.scrollHeight <= innerHeight")


def test_a_wagon_is_seen_in_the_field_and_removed_by_the_maintainer(visit, cast):
    scenario = {"wagons": [{"track": "4B"}], "repair_s": 1, "view": "field"}
    page = open_panel(visit, cast.student, scenario)
    expect(page.get_by_role("img", name="A wagon stands on track 4B")).to_be_visible()
    expect(page.locator("[data-field] .wagon")).to_have_text("Wagon")
    tab(page, "Maintainer")
    form = page.locator("[data-report]")
    form.get_by_label("Fault").select_option(label="wagon on the line")
    form.get_by_label("Where").select_option("4B")
    button(page, "Call the maintainer").click()
    expect(page.get_by_role("log")).to_contain_text("Removed: track 4B")
    expect(page.locator("[data-field] .wagon")).to_have_count(0)


def test_the_panel_is_worked_by_keyboard(visit, cast):
    page = open_panel(visit, cast.student, {})
    button(page, "Entrance 2L").press("Enter")
    expect(button(page, "Exit 10L")).to_have_attribute("tabindex", "0")
    button(page, "Exit 10L").press("Space")
    page.get_by_label("Type an entrance and an exit").fill("8r 16r")
    page.keyboard.press("Enter")
    expect(page.locator('[data-knob][data-shows="clear"]')).to_have_count(2)
    button(page, "Entrance 2L").press("Delete")
    expect(page.locator('[data-knob][data-shows="clear"]')).to_have_count(1)


def test_the_monitor_shows_a_flipped_bit_and_an_open_line(visit, cast):
    page = open_panel(visit, cast.student, {"view": "controls"})
    expect(button(page, "Flip bit 25").locator("small")).to_have_text("25")
    button(page, "Flip bit 9").click()
    page.get_by_label("Word").fill("00001 01000000000")
    button(page, "Send").click()
    expect(page.locator("[data-control-verdict]")).to_contain_text("rejected")
    expect(page.locator(".registers tr:last-child td")).to_have_text([*"✓" * 8, "✕", *"✓" * 7])

    tab(page, "Traffic and faults")
    button(page, "Cause it").click()
    tab(page, "Scan")
    expect(page.locator("[data-answer-verdict]")).to_contain_text("no answer. Its lamps are stale.")
    button(page, "Spare pair").click()
    expect(page.locator("[data-answer-verdict]")).to_contain_text("stored")


def test_the_panel_is_worked_by_touch_on_a_phone(visit, cast):
    page = open_panel(visit, cast.student, {"view": "keys"}, width=390, height=844, has_touch=True)
    tap(button(page, "Key 7 reversed"))
    expect(page.get_by_role("img", name="Switch 7, reversed, keyed")).to_be_visible()
    tap(button(page, "Entrance 8R"))
    expect(button(page, "Entrance 8R")).to_have_attribute("aria-pressed", "true")
    tap(button(page, "Let go of 8R"))
    tap(button(page, "Choose 2L"))
    tap(button(page, "Choose T1"))
    expect(page.locator('[data-knob][data-shows="clear"]')).to_have_count(2)
    for name in ("Trains", "Switch keys", "Field", "Controls", "Scan", "Maintainer"):
        tab(page, name)
        assert page.evaluate(TOO_SMALL) == []
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_a_train_is_hand_signalled_and_set_back(visit, cast):
    scenario = {
        "trains": [train("315", "Siding", "N4")],
        "faults": [{"fault": "lamp_out", "item": "22R"}],
    }
    page = open_panel(visit, cast.student, scenario)
    hurry(page)
    log = page.get_by_role("log")
    button(page, "Entrance 22R").click()
    button(page, "Exit 16R").click()
    expect(log).to_contain_text("Train 315 is standing at signal 22R", timeout=30_000)
    button(page, "Hand signal").click()
    button(page, "Entrance 22R").click()
    expect(button(page, "Exit 16R")).to_have_attribute("data-lit", "true")
    button(page, "Exit 16R").click()
    expect(log).to_contain_text("hand-signalled from 22R to 16R")
    button(page, "Set back train 315").click()
    expect(page.locator("[data-notice]")).to_contain_text("It must stop first")


def test_an_overlap_and_a_flank_switch_show_on_the_mimic(visit, cast):
    page = open_panel(visit, cast.student, {"layout": "quarry-junction"})
    for name in ("Entrance 2R", "Exit 4R", "Entrance 10R", "Exit East"):
        button(page, name).click()
    expect(page.locator('.light[data-circuit="1T"][data-shows="overlap"]')).to_have_count(2)
    expect(page.get_by_role("img", name="Switch 5, normal, held for a flank")).to_be_visible()


def test_a_large_layout_is_uploaded_panned_and_zoomed(visit, cast):
    page = visit(cast.student, "/library/")
    page.get_by_role("link", name="Your layouts").click()
    content = json.dumps(ts2_line(63)).encode()
    file = {"name": "line.json", "mimeType": "application/json", "buffer": content}
    page.get_by_label("Layout file").set_input_files(file)
    button(page, "Upload").click()
    button(page, "Open the panel").click()
    expect(page.locator("[data-knob]")).to_have_count(252)

    def view():
        return [float(n) for n in page.locator("[data-mimic]").get_attribute("viewBox").split()]

    # It opens on the first train, at one end of the line. Drag towards the other.
    left, _, width, _ = view()
    page.mouse.move(850, 140)
    page.mouse.down()
    page.mouse.move(550 if left < width else 1150, 140, steps=4)
    page.mouse.up()
    assert abs(view()[0] - left) > 200
    button(page, "Fit").click()
    assert view()[2] > 10 * width
