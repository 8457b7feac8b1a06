"""The block shelf, worked alone."""

import re

from playwright.sync_api import expect

from railtrainer.runs.attempts import start_unassigned
from tests.browser.pages import lever, press, pull, serious_faults, tap
from tests.browser.shelf import ring, shelf_for


def box(cast, visit, scenario, **options):
    document = {"format": 1, "id": "sample", "simulator": "block", "title": "Sample", "brief": "."}
    run = start_unassigned(user=cast.student, document=document | {"scenario": scenario})
    page = visit(cast.student, f"/runs/{run.pk}/", **options)
    press(page, "Close the tour")
    return page


def test_a_code_is_tapped_or_chosen_and_line_clear_frees_the_starter(cast, visit):
    page = box(cast, visit, {"trains": [{"name": "1A10", "start": "Birley"}]})
    cawood = shelf_for(page, "Cawood")
    lever(page, 3).click()
    expect(page.locator("[data-notice]")).to_contain_text("freed by Line Clear from Cawood")
    page.keyboard.press("j")
    expect(cawood).to_contain_text("Last heard: 1")
    page.keyboard.type("jjjj")
    expect(cawood.get_by_role("img")).to_have_accessible_name(re.compile("To Cawood: Line Clear"))
    pull(page, 3)
    page.get_by_role("tab", name="Register").click()
    expect(page.get_by_role("row", name="To Cawood")).to_contain_text("Class 1, express")
    assert serious_faults(page) == []


def test_a_private_number_is_read_back_and_a_token_is_taken_on_a_phone(cast, visit):
    scenario = {
        "profile": "indian",
        "sections": ["absolute", "token"],
        "trains": [{"name": "2A10", "start": "Birley"}],
        "private_numbers": {"Cawood": [47]},
    }
    page = box(cast, visit, scenario, width=390, height=800, has_touch=True)
    cawood = shelf_for(page, "Cawood")
    tap(page.get_by_role("tab", name="Telephone"))
    page.get_by_role("combobox", name="Box", exact=True).select_option(label="Cawood")
    page.get_by_role("combobox", name="Train", exact=True).select_option("2A10")
    press(page, "Say it")
    expect(page.get_by_role("log")).to_contain_text("Cawood has read it back.")
    for code in ("1", "2"):
        ring(page, "Cawood", code)
        expect(cawood).to_contain_text(f"Last heard: {code}")
    expect(page.locator("[data-incoming]")).to_contain_text("Private number 47.")
    page.get_by_role("combobox", name="Message", exact=True).select_option(label="Line is clear")
    for number, answer in (("74", "says that this is wrong"), ("47", "Private number 47.”")):
        page.get_by_label("Private number").fill(number)
        press(page, "Read it back")
        expect(page.get_by_role("log").locator("p").last).to_contain_text(answer)
    expect(page.locator("[data-incoming]")).to_have_text("Nobody is calling.")
    tap(cawood.get_by_role("button", name="Take out"))
    expect(cawood).to_contain_text("Token in hand")
    pull(page, 3)
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
