from playwright.sync_api import expect

from railtrainer.exercises.catalogue import catalogue
from railtrainer.runs.attempts import start_unassigned
from tests.browser.pages import hand_in, hurry, retype, tap
from tests.railtrainer.imports.feeds import feed

PHONE = {"width": 390, "height": 844, "has_touch": True}
TYPED = (
    "Hill line\n\nTRAIN NAME;TRAIN NO.;PF;ARRIVAL TIME;DURATION OF STAY\n"
    "<i>Flyer</i>;7up;1;10.30;non-stop\nLocal;9up;1;10:31;2min\n"
).encode("utf-16")


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def choose_file(page, name, content):
    file = {"name": name, "mimeType": "application/octet-stream", "buffer": content}
    page.get_by_label("Timetable file").set_input_files(file)


def open_from_library(page, name):
    page.get_by_role("button", name=name).click()
    expect(page.locator("[data-panel]")).to_be_enabled()


def start(page, *, is_hurried=False):
    expect(page.locator("[data-panel]")).to_be_enabled()
    if is_hurried:
        hurry(page)
    if button(page, "Start").is_visible():
        button(page, "Start").click()


def test_a_timetable_is_imported_corrected_and_worked_on_the_switches(cast, visit):
    page = visit(cast.student, "/library/")
    page.get_by_role("link", name="Timetables").click()
    page.get_by_role("link", name="Import a file").click()
    choose_file(page, "bad.csv", b"Number,Arrival\n1up,soon\n")
    expect(page.locator("#preview")).to_contain_text("Row 2, column “Arrival”")
    choose_file(page, "hill.txt", TYPED)
    expect(page.locator("#preview")).to_contain_text("1 clash")
    assert not cast.student.timetables.exists()
    button(page, "Store these trains").click()

    page.get_by_role("link", name="Change 9up").click()
    changing = page.get_by_role("form", name="Change 9up")
    changing.get_by_label("Platform").fill("2")
    button(page, "Save").click()
    expect(page.get_by_text("No clashes")).to_be_visible()
    button(page, "Delete 9up").click()
    expect(page.get_by_text("9up was deleted")).to_be_visible()
    button(page, "Add").click()
    expect(page.get_by_text("9up was added")).to_be_visible()

    page.get_by_label("How").select_option("switches")
    button(page, "Work this timetable").click()
    start(page)
    page.get_by_role("button", name="up arrival switch").click()
    expect(page.locator("[data-bytes]")).to_contain_text("99h")
    expect(page.locator(".train-name")).to_have_text("7up <i>Flyer</i>")
    page.keyboard.press("3")
    page.keyboard.press("1")
    expect(page.locator("[data-busy]")).to_have_text("2: 9up")
    page.reload()
    expect(page.locator("[data-timers]")).to_contain_text("9up stay")
    expect(page.locator(".train-name")).to_have_text("9up Local")


def test_a_feed_is_imported_and_a_train_worked_by_hand_on_a_phone(cast, visit):
    page = visit(cast.owner, "/timetables/import/", width=390, height=844, has_touch=True)
    choose_file(page, "feed.zip", feed())
    page.get_by_label("Date").fill("2025-03-03")
    page.get_by_label("Station").select_option("Mill Road")
    expect(page.locator("#preview")).to_contain_text("24:55")
    tap(button(page, "Store these trains"))
    tap(button(page, "Work this timetable"))
    start(page, is_hurried=True)
    page.get_by_label("Platform for 101").select_option("2")
    tap(button(page, "Accept 101"))
    expect(page.locator("[data-mimic]")).to_contain_text("Arrival: green")
    expect(page.locator("[data-busy]")).to_have_text("2: 101", timeout=40_000)
    expect(page.locator(".train-name")).to_have_text("101")
    assert page.evaluate("document.documentElement.scrollWidth") <= 390


def test_the_bench_steps_an_interrupt_and_works_the_ports(cast, visit):
    page = visit(cast.student, "/library/")
    open_from_library(page, "Open The card, one step at a time")
    start(page)
    page.get_by_role("button", name="down arrival switch").click()
    expect(page.locator("[data-irq]")).to_have_text("IRQ3 high")
    for _ in range(5):
        button(page, "Step").click()
    expect(page.locator("[data-listing] [aria-current=true]")).to_contain_text("EOI")
    expect(page.get_by_role("img", name="down departure LEDs: green")).to_be_visible()
    page.get_by_label("Byte").fill("0b")
    page.keyboard.press("Enter")
    button(page, "Read").click()
    expect(page.locator("[data-bus]")).to_contain_text("IN 0300h → 02h")
    assert page.evaluate("document.documentElement.scrollHeight") <= 768


def test_practice_explains_a_train_accepted_into_a_blocked_platform(cast, visit):
    document = catalogue().exercises["station-first-turn"].document
    vary = document["vary"] | {"early_moved": ["first"]}
    run = start_unassigned(user=cast.student, document=document | {"vary": vary})
    page = visit(cast.student, f"/runs/{run.pk}/")
    start(page, is_hurried=True)
    button(page, "Accept 2V10").press("Enter")
    expect(page.locator("body")).to_contain_text("Signalled a train into a blocked platform")
    button(page, "Hold 2V10").press("Enter")
    hand_in(page)
    expect(page.get_by_role("heading", name="Not passed")).to_be_visible()
    expect(page.get_by_role("row", name="into a blocked platform")).to_contain_text("could have")


def test_the_8259a_is_initialised_with_other_bytes_for_full_marks(cast, visit):
    document = catalogue().exercises["station-initialise-8259a"].document
    vary = {name: choices[:1] for name, choices in document["vary"].items()}
    run = start_unassigned(user=cast.student, document=document | {"vary": vary})
    page = visit(cast.student, f"/runs/{run.pk}/")
    start(page)

    def write(port, byte):
        page.get_by_label("Port").fill(port)
        page.get_by_label("Byte").fill(byte)
        page.keyboard.press("Enter")
        expect(page.locator("[data-bus]")).to_contain_text(f"{byte}h")

    for each in ("0300 17", "0301 08", "0301 0C", "0301 02", "0304 AA"):
        write(*each.split())
    page.get_by_role("button", name="up arrival switch").click()
    write("0300", "0C")
    button(page, "Read").click()
    expect(page.locator("[data-bus]")).to_contain_text("80h")
    write("0304", "5A")
    write("0300", "60")
    page.get_by_role("button", name="up arrival switch").click()
    page.get_by_label("IR0 to IR3").check()
    button(page, "Answer").click()
    expect(page.locator("[data-notice]")).to_contain_text("Right.")
    hand_in(page)
    expect(page.locator("[data-score]")).to_have_text("100")


def started(cast, visit, name, changed=None, **options):
    document = catalogue().exercises[name].document
    scenario = document["scenario"] | (changed or {})
    run = start_unassigned(user=cast.student, document=document | {"scenario": scenario})
    page = visit(cast.student, f"/runs/{run.pk}/", **options)
    expect(page.locator("[data-panel]")).to_be_enabled()
    return page


def too_small_to_press(page):
    return page.locator("[data-panel] :is(button, select, input, a, [role=tab])").evaluate_all(
        """(all) => all.filter((each) => {
            const { width, height } = each.getBoundingClientRect();
            return width && Math.min(width, height) < 43.5;
        }).map((each) => each.outerHTML)"""
    )


def test_on_a_phone_the_whole_station_shows_and_a_held_route_stays_locked(cast, visit):
    page = started(cast, visit, "station-approach-locking", {"starts_at": "11:01"}, **PHONE)
    expect(page.locator(".lamp-test")).to_be_hidden()
    for aspect in page.locator(".aspect").all():
        box = aspect.bounding_box()
        assert 0 < box["x"] < 390 - box["width"]
        assert box["height"] >= 11
    assert too_small_to_press(page) == []
    start(page)
    expect(page.locator(".train-name")).to_have_text("2H17")
    tap(button(page, "Hold 2H17"))
    expect(page.locator(".route.locked")).to_have_count(1)
    page.get_by_label("Platform for 2H17").select_option("1")
    expect(page.locator("[data-notice]")).to_contain_text("That is approach locking.")
    whole = page.locator("[data-mimic] svg").get_attribute("viewBox")
    tap(button(page, "Zoom in"))
    expect(page.locator("[data-mimic] svg")).not_to_have_attribute("viewBox", whole)


def test_the_lamp_test_is_labelled_and_the_sensor_and_the_transceiver_are_worked(cast, visit):
    page = started(cast, visit, "station-free-play-piezo", **PHONE)
    expect(page.locator(".lamp-test")).to_be_visible()
    start(page)
    retype(page.get_by_label("Gain"), "1500")
    retype(page.get_by_label("km/h"), "80")
    tap(button(page, "Send"))
    expect(page.locator("[data-reading]")).to_contain_text("3.88 mV, 5.00 V and 4 counts")
    expect(page.locator("[data-busy]")).to_contain_text("4: 4up")
    expect(page.locator(".lamp-test")).to_be_hidden()
    assert too_small_to_press(page) == []

    tap(page.get_by_role("tab", name="Faults"))
    page.get_by_role("combobox", name="Fault").select_option(label="Transceiver: D7 stuck at 0")
    tap(button(page, "Cause it"))
    assert too_small_to_press(page) == []
    tap(page.get_by_role("tab", name="Card bench"))
    page.get_by_label("Port").fill("0304")
    page.get_by_label("Byte").fill("FF")
    tap(button(page, "Write"))
    expect(page.locator("[data-sides] .hex")).to_have_text(["FFh", "7Fh"])
    assert too_small_to_press(page) == []
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
