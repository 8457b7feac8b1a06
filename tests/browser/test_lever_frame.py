import pytest
from playwright.sync_api import expect

from tests.browser.pages import lever, press, pull, serious_faults

TOO_SMALL = """() => [...document.querySelectorAll(
    "[data-panel] :is(button, select, input, summary, [role=tab])")]
    .filter((each) => each.checkVisibility())
    .map((each) => [each.outerHTML.slice(0, 80), each.getBoundingClientRect()])
    .filter(([, box]) => Math.min(box.width, box.height) < 43.5).map(([name]) => name)"""
HIDDEN_ROWS = """() => {
    const seen = document.querySelector("[data-table]").getBoundingClientRect();
    return [...document.querySelectorAll("[data-table] tbody tr")].filter((row) => {
        const { right, bottom } = row.getBoundingClientRect();
        return right > seen.right + 1 || bottom > Math.min(seen.bottom + 1, innerHeight);
    }).length;
}"""


@pytest.fixture
def open_box(cast, visit):
    def open_box(button, **options):
        page = visit(cast.student, "/library/", **options)
        press(page, button)
        expect(lever(page, 1)).to_be_enabled()
        return page

    return open_box


def pulled(page):
    return page.locator('.lever[data-position="reversed"] .number')


def test_a_number_waits_for_its_next_digit_however_long_that_takes(open_box):
    page = open_box("Open Marlbrook")
    page.keyboard.press("1")
    expect(page.locator("[data-typed]")).to_contain_text("press Enter for lever 1")
    page.wait_for_timeout(1500)
    page.keyboard.press("2")
    expect(pulled(page)).to_have_text(["12"])

    pull(page, 9)
    for key in ("2", "Escape", "7", "Enter", "3", "5"):
        page.keyboard.press(key)
    expect(page.locator("[data-typed]")).to_contain_text("There is no lever 35")
    expect(pulled(page)).to_have_text(["7", "9", "12"])
    expect(page.locator("[data-log]")).not_to_contain_text("locked")
    for key in ("1", "Enter"):
        page.keyboard.press(key)
    expect(page.locator("[data-log]")).to_contain_text("Lever 1 is locked normal")


def test_every_row_of_marlbrooks_table_is_in_view_beside_a_task(open_box):
    page = open_box("Practise Learning Marlbrook")
    expect(page.locator("[data-task]")).to_be_visible()
    expect(page.locator("[data-table] tbody tr")).to_have_count(31)
    page.wait_for_timeout(200)
    assert page.evaluate(HIDDEN_ROWS) == 0
    expect(lever(page, 31)).to_be_in_viewport(ratio=0.9)
    assert page.evaluate("document.documentElement.scrollHeight <= innerHeight")


def test_the_mechanism_moves_with_its_lever(open_box):
    page = open_box("Open Cam plate", reduced_motion="reduce")
    stage, drawing = page.locator("[data-stage]"), page.locator("[data-side]")
    press(page, "Catch handle 5")
    expect(stage).to_contain_text("catch lifted. Its tappet has not moved")
    before = drawing.inner_html()
    press(page, "Hold 5 half way")
    expect(page.locator("[data-locks] figure", has_text="2 locks 5")).to_contain_text("holds 2")
    page.wait_for_timeout(100)
    assert drawing.inner_html() != before
    press(page, "Hold 5 half way")
    expect(stage).to_contain_text("Lever 5 is normal.")

    page.get_by_label("Mechanism", exact=True).select_option("gridiron")
    press(page, "Catch handle 5")
    expect(stage).to_contain_text("catch lifted. Its gridiron has moved half way")
    assert serious_faults(page) == []


def test_a_phone_shows_the_circuit_with_targets_for_a_finger(open_box):
    page = open_box("Open The point motor", width=390, height=844)
    page.get_by_text("Faults", exact=True).last.click()
    form = page.locator("[data-inject]")
    form.locator("[name=lever]").select_option("5")
    form.locator("[name=fault]").select_option("diode_open")
    assert page.evaluate(TOO_SMALL) == []
    press(page, "Cause it")
    pull(page, 5)
    expect(page.locator("[data-coil]")).to_contain_text("a kick of \u2212200")
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_a_phone_opens_a_large_diagram_zoomed_in_and_can_tell_a_driver(open_box):
    page = open_box("Open Marlbrook", width=390, height=844)
    picture = page.locator("[data-diagram] > svg")
    scale = "(svg) => svg.getScreenCTM().a"
    assert picture.evaluate(scale) > 0.6
    assert page.evaluate(TOO_SMALL) == []
    press(page, "Fit")
    assert picture.evaluate(scale) < 0.3

    page.locator("[data-traffic] summary").click()
    press(page, "Engine from the yard to B")
    page.get_by_label("Speed").select_option("8")
    expect(page.locator("[data-log]")).to_contain_text("standing at signal 22", timeout=30_000)
    page.locator("summary", has_text="Driver").click()
    page.locator("[data-driver] [name=to]").select_option("up platform")
    press(page, "Tell the driver")
    expect(page.locator("[data-log]")).to_contain_text("is told to go to “up platform”")
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
