import re

from playwright.sync_api import expect

from railtrainer.exercises.catalogue import catalogue
from railtrainer.runs.attempts import start_assigned, start_unassigned
from tests.browser.pages import hand_in, hurry, retype

SMALL_TARGETS = """() => [...document.querySelectorAll(".panel *")]
    .filter((each) => each.matches("button, summary, select, input, a, [role=tab]"))
    .filter((each) => each.checkVisibility() && Math.min(each.offsetWidth, each.offsetHeight) < 44)
    .map((each) => each.outerHTML)"""


def open_exercise(visit, user, name, *, vary=None, **options):
    document = catalogue().exercises[f"axle-counter-{name}"].document
    if vary:
        document = {**document, "vary": document["vary"] | vary}
    run = start_unassigned(user=user, document=document)
    page = visit(user, f"/runs/{run.pk}/", **options)
    expect(page.get_by_role("button", name="Verify line")).to_be_enabled()
    return page


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def logged(page, text):
    expect(page.get_by_role("log")).to_contain_text(text, timeout=90_000)


def test_a_student_recovers_a_parted_train_for_full_marks(cast, visit):
    way = {"near": "a", "far": "b", "Near": "A", "Far": "B"}
    vary = {"way": [way], "coaches": [4], "left": [{"coaches": 2, "axles": 8}]}
    vary |= {"cause": ["parted"], "next": [{"end": "a", "Name": "A", "to": "b"}]}
    page = open_exercise(visit, cast.student, "parted-train", vary=vary)
    lcd, middle = page.locator("[data-lcd]"), page.locator('[data-scene="middle"]')
    assert page.evaluate("document.documentElement.scrollHeight <= innerHeight")
    hurry(page)
    press(page, "Start train from A")

    logged(page, "22 in, 14 out: train not crossed")
    expect(lcd).to_have_attribute("aria-label", "Display: TRAIN NOT / CROSSED")
    expect(page.locator('[data-scene="a"]')).to_contain_text("RED")
    expect(page.locator("[data-overview]")).to_contain_text("SIREN SOUNDING")
    expect(page.locator("[data-screen]")).to_have_attribute("aria-label", re.compile("B.* 3 out"))
    expect(middle.locator(".vehicle")).to_have_count(0)
    page.get_by_role("spinbutton").fill("8")
    page.get_by_role("spinbutton").press("Enter")
    expect(page.get_by_role("spinbutton")).to_have_count(0)
    page.get_by_label("That the heads counted fewer axles out than in").check()
    press(page, "Answer")

    press(page, "Verify line")
    logged(page, "NOT clear, 2 vehicles")
    expect(middle.locator(".vehicle.coach")).to_have_count(2)
    press(page, "Light engine from B")

    logged(page, "26 in, 26 out: train crossed")
    expect(page.locator('[data-scene="a"]')).to_contain_text("GREEN")
    expect(page.locator("[data-resets]")).to_have_text("0000")
    press(page, "Start train from A")
    logged(page, "22 in, 22 out: train crossed")
    press(page, "Hand in")
    page.locator('dialog button[value="yes"]').click()
    page.wait_for_url("**/debrief/")
    run = cast.student.runs.get()
    assert (run.score, run.passed) == (100, True)


def test_an_exam_on_the_long_train_does_not_show_where_the_count_starts_again(cast, visit):
    exam = cast.assign("axle-counter-256-axles", mode="exam")
    run = start_assigned(student=cast.student, assignment=exam)
    page = visit(cast.student, f"/runs/{run.pk}/")
    expect(page.get_by_role("button", name="Verify line")).to_be_enabled()
    page.get_by_text("Technician", exact=True).click()
    page.get_by_label("Fault").select_option(label="counter overflow")
    press(page, "Report")
    logged(page, "Reported to the technician: counter overflow.")
    expect(page.locator("[data-technician]")).to_have_text("Technician is out")
    assert not re.search(r"\b256\b|byte", page.title() + page.locator("body").text_content())


def test_the_technician_is_not_sent_until_the_fault_and_the_end_are_chosen(cast, visit):
    page = open_exercise(visit, cast.student, "failure-and-hard-reset")
    page.locator("[data-technician]").click()
    page.locator("[data-report] [name=fault]").select_option(label="cable cut")
    press(page, "Report")
    page.locator("[data-report] [name=end]").select_option("b")
    press(page, "Report")
    logged(page, "Reported to the technician: cable cut at B.")
    expect(page.locator("[data-report] [name=end]")).to_have_value("")


def test_a_head_is_adjusted_by_keyboard_on_a_phone(cast, visit):
    page = open_exercise(visit, cast.student, "free-play", width=390, height=844)
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    page.get_by_role("slider", name="Alignment").press("End")
    logged(page, "Set head A to +15 mm")
    page.get_by_role("button", name="Test wheel").press("Enter")
    expect(page.locator("[data-screen]")).to_have_attribute("aria-label", re.compile("2 counts in"))

    lower = page.get_by_role("slider", name="Lower")
    lower.press("End")
    logged(page, "The lower threshold must stay below the upper.")
    expect(lower).to_have_value("0.6")

    page.reload()
    expect(page.locator("[data-readout]")).to_contain_text("centre 1.60 V")
    expect(page.get_by_role("slider", name="Alignment")).to_have_value("15")


def test_parts_that_are_fitted_show_on_the_trace_and_a_bad_choice_loses_nothing(cast, visit):
    page = open_exercise(visit, cast.student, "free-play-circuit")
    page.get_by_role("tab", name="Scope").press("ArrowRight")
    retype(page.get_by_label("C, nF"), "4.7")
    retype(page.get_by_label("Vref, V"), "2.4")
    press(page, "Fit parts")
    logged(page, "Those parts would give thresholds of 2.22 V and 2.52 V.")
    expect(page.get_by_label("C, nF")).to_have_value("4.7")
    retype(page.get_by_label("Vref, V"), "1")
    press(page, "Fit parts")
    expect(page.locator("[data-worked]")).to_have_text("Lower 0.84 V · upper 1.14 V")
    press(page, "Fast wheel")
    expect(page.locator("[data-screen]")).to_have_attribute("aria-label", re.compile("chatter"))
    expect(page.locator("[data-cycles]")).to_contain_text("ripple 2.42 V")
    press(page, "Head B")
    expect(page.get_by_label("C, nF")).to_have_value("100")
    assert page.evaluate("document.documentElement.scrollHeight <= innerHeight")


def test_a_student_finds_the_faults_inside_the_unit_on_a_phone(cast, visit):
    vary = {"line": [2], "length_m": [4000], "head": [{"end": "b", "Name": "B"}]}
    vary |= {"link": [{"fault": "fibre_bent", "sign": "Too little light."}]}
    page = open_exercise(visit, cast.student, "inside-the-unit", vary=vary, width=390, height=844)
    for view in ("Scope", "Circuit", "Chips"):
        page.get_by_role("tab", name=view).click()
        assert page.evaluate(SMALL_TARGETS) == []
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    expect(page.locator("[data-codes]")).to_contain_text("O4F4B")
    expect(page.locator("[data-light=b]")).to_contain_text("34.6 dBm")
    expect(page.locator("[data-port]")).to_contain_text("Port 1 is 64h")
    page.locator("[data-technician]").click()
    assert page.evaluate(SMALL_TARGETS) == []
    page.locator("[data-report] [name=fault]").select_option(label="8255 data line stuck")
    press(page, "Report")
    logged(page, "Reported to the technician: 8255 data line stuck.")
    hand_in(page)
    expect(page.locator("main")).to_contain_text("the equipment had 2 faults")
