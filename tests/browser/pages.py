"""What a person does on the pages."""

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

AXE = Axe()
PASSWORD = "seven levers north"


def press(page, name, **options):
    page.get_by_role("button", name=name, **options).first.click()


def follow(page, name, **options):
    page.get_by_role("link", name=name, **options).first.click()
    # A test is quicker than a person, and would press things before the page's scripts had run.
    page.wait_for_load_state()


def retype(field, text):
    """Playwright's `fill` adds to the old value of a number field in Firefox."""
    field.press("ControlOrMeta+a")
    field.press_sequentially(text)


def choose_password(page):
    page.get_by_label("Password", exact=True).fill(PASSWORD)
    page.get_by_label("Password again").fill(PASSWORD)


def make_account(page, name, login):
    page.get_by_label("Full name").fill(name)
    page.get_by_label("Login").fill(login)
    choose_password(page)


def lever(page, number):
    return page.get_by_role("button", name=f"Lever {number},")


def pull(page, *numbers):
    for number in numbers:
        lever(page, number).click()
        expect(page.locator(f'.lever[data-number="{number}"]')).to_have_attribute(
            "data-position", "reversed"
        )


def hand_in(page):
    press(page, "Hand in", exact=True)
    press(page, "Yes: hand it in")
    page.wait_for_url("**/debrief/")


def serious_faults(page):
    """What axe-core finds that is serious or worse."""
    found = AXE.run(page, options={"resultTypes": ["violations"]}).response["violations"]
    return [
        f"{page.url}: {each['id']}: {node['html'][:160]} {node.get('failureSummary')}"
        for each in found
        if each["impact"] in ("serious", "critical")
        for node in each["nodes"][:3]
    ]


def tap(target):
    """Playwright cannot touch an ordinary Firefox, so there it clicks."""
    if target.page.context.browser.browser_type.name == "firefox":
        target.click()
    else:
        target.tap()


def hurry(page):
    """Run at 8 times the speed, and choose that again whenever the page slows down."""
    page.locator("[data-speed]").select_option("8")
    page.evaluate("""() => (window.hurrying = setInterval(() => {
        const speed = document.querySelector("[data-speed]");
        if (speed.value === "8") return;
        speed.value = "8";
        speed.dispatchEvent(new Event("change"));
    }, 200))""")


def stop_hurrying(page):
    page.evaluate("clearInterval(window.hurrying)")
    page.locator("[data-speed]").select_option("1")
