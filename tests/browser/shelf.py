"""What a person does at a block shelf."""

import re

from playwright.sync_api import expect

from tests.browser.pages import lever, press


def shelf_for(page, neighbour):
    return page.get_by_role("region", name=neighbour, exact=True)


def ring(page, neighbour, code):
    page.get_by_label(f"Code for {neighbour}").select_option(code)
    press(shelf_for(page, neighbour), "Ring", exact=True)


def do_as_hinted(page):
    """Ask for a hint, and do what it says. Returns False if it says nothing that can be done."""
    notice = page.locator("[data-notice]")
    notice.evaluate("element => element.replaceChildren()")
    press(page, "Hint")
    expect(notice).not_to_be_empty()
    hint = notice.inner_text()
    if found := re.search(r"[Rr]ing ([\d-]+) to (\w+)", hint):
        ring(page, found[2], found[1])
    elif found := re.search(r"instrument for (\w+) to ([\w ]+)", hint):
        press(shelf_for(page, found[1]), found[2])
    elif found := re.search(r"(Pull|Put) lever (\d+)", hint):
        lever(page, found[2]).click()
        position = "reversed" if found[1] == "Pull" else "normal"
        expect(lever(page, found[2])).to_have_accessible_name(re.compile(f"{position}$"))
        return True
    else:
        return False
    # The notice changes when the action has been acknowledged.
    expect(notice).not_to_have_text(hint)
    return True
