import re
from urllib.parse import urlsplit

from playwright.sync_api import expect

from railtrainer.materials.frames.models import OwnFrame
from simulators.lever_frame.frames import FRAMES
from tests.browser.pages import hurry, press
from tests.railtrainer.materials.frames.samples import PLAN, SAFE_TABLE

TABLE = "Lever;Type;When;Locks\n1;signal;;60R\n;;59R;2N\n2;signal\n" + "".join(
    [*(f"{n};spare\n" for n in range(3, 59)), "59;points\n60;lock;;59B\n"]
)


def lever(page, number):
    return page.get_by_role("button", name=re.compile(f"^Lever {number},"))


def stroke(page, number, to):
    lever(page, number).click()
    expect(lever(page, number)).to_have_accessible_name(re.compile(f"{to}$"))


def choose(page, label, text, name="Sample Box.csv"):
    file = {"name": name, "mimeType": "text/plain", "buffer": text.encode()}
    page.get_by_label(label, exact=True).set_input_files(file)


def hand_in(page):
    press(page, "Hand in")
    page.locator("[data-confirm] button[value=yes]").click()
    page.wait_for_url("**/debrief/")


def crossing_in(page):
    """From the brief: the home, the points, the goods signal, and the points' normal line."""
    brief = " ".join(page.get_by_text("Write the locking for these").text_content().split())
    return re.search(r"Signal (\d).* points (\d).*Signal (\d).* lie for (\w)", brief).groups()


def test_a_student_imports_a_table_edits_it_and_drills_on_it(cast, visit):
    page = visit(cast.student, "/library/")
    page.get_by_role("link", name="Open your own locking tables").click()
    upload = {"name": "Sample Tower.csv", "mimeType": "text/csv", "buffer": TABLE.encode("utf-16")}
    page.set_input_files("[name=table]", upload)
    press(page, "Import")
    expect(page.locator(".states")).to_contain_text(f"{11 * 2**56:,}")

    page.get_by_role("link", name="Edit the table").click()
    cell = page.get_by_label("Released by, row 3", exact=True)
    cell.fill("61")
    press(page, "Save and prove")
    expect(page.get_by_role("alert")).to_contain_text("there is no lever 61")
    expect(cell).to_be_focused()
    cell.fill("60")
    press(page, "Save and prove")
    expect(page.locator(".states")).to_contain_text(f"{9 * 2**56:,}")

    press(page, "Practise Clear signal 1 with 59 reversed")
    expect(page.locator("[data-task]")).to_contain_text("Clear signal 1 with 59 reversed")
    expect(lever(page, 59)).not_to_be_in_viewport()
    page.get_by_label("Go to lever").fill("59")
    page.keyboard.press("Enter")
    expect(lever(page, 59)).to_be_in_viewport()
    page.keyboard.press("Enter")
    expect(lever(page, 59)).to_have_accessible_name(re.compile("reversed$"))
    stroke(page, 60, "reversed")
    stroke(page, 1, "reversed")
    expect(page.locator("[data-table] .active")).to_have_text(["60", "(2 w 59R)", "59"])
    page.get_by_label("Form of the table").select_option("american")
    expect(page.locator("[data-table] .active")).to_have_text(["60R", "2N", "59B"])
    for number in (1, 60):
        stroke(page, number, "normal")
    lever(page, 59).click()
    page.wait_for_url("**/debrief/")
    expect(page.locator(".verdict")).to_contain_text("100")


def test_a_student_fails_a_design_exercise_and_then_passes_it(cast, visit):
    page = visit(cast.student, "/library/")
    press(page, "Practise Design: a junction and a crossing")
    home, points, goods, _ = crossing_in(page)
    page.get_by_label(f"Locks both ways, lever {home}").fill(points)
    press(page, "Prove it")
    unsafe = f"Unsafe. Signals {home} and {goods} can be clear"
    expect(page.locator("[data-finding]")).to_contain_text(unsafe)
    hurry(page)
    expect(page.locator(".train.wrecked")).to_have_count(2)
    hand_in(page)
    expect(page.locator(".verdict.failed")).to_be_visible()

    page.get_by_role("link", name="Library").first.click()
    press(page, "Practise Design: a junction and a crossing")
    home, points, goods, normal_for = crossing_in(page)
    page.get_by_label(f"Locks both ways, lever {home}").fill(points)
    locks_normal = page.get_by_label(f"Locks normal, lever {home}")
    locks_normal.fill(goods)
    press(page, "Prove it")
    expect(page.locator("[data-finding]")).to_contain_text("Over-locked. The table forbids")
    page.reload()
    expect(locks_normal).to_have_value(goods)
    locks_normal.fill(f"({goods} w {points}{'N' if normal_for == 'B' else 'R'})")
    press(page, "Prove it")
    expect(page.locator("[data-finding]")).to_contain_text("Proved")
    hand_in(page)
    expect(page.locator(".verdict:not(.failed)")).to_contain_text("100")


def test_a_finding_plays_on_the_frame(cast, visit):
    page = visit(cast.student, "/frames/")
    page.get_by_label("Start from").select_option("shunt-neck-model")
    press(page, "Make my copy")
    press(page, "Show me the sequence pull 2, 5")
    press(page, "Play the sequence")
    hurry(page)
    expect(page.locator("[data-finding]")).to_contain_text("derailed on 5")


def test_the_station_fits_one_screen_with_every_lever_in_view(cast, visit):
    page = visit(cast.student, "/library/")
    press(page, "Open Marlbrook")
    for each in FRAMES["marlbrook"].table.levers:
        expect(lever(page, each.number)).to_be_in_viewport(ratio=0.9)
    assert page.evaluate("document.documentElement.scrollHeight <= innerHeight")


def test_a_refused_table_is_put_right_in_the_preview_and_then_stored(cast, visit):
    page = visit(cast.student, "/frames/")
    choose(
        page, "Locking table", "Hebel;Type;\n1;points;\n2;points;\n3;red;(1 & 2) or 4\n4;lock;\n"
    )
    expect(page.get_by_role("alert")).to_contain_text("No row of headings was found")
    expect(page.get_by_role("button", name="Import")).to_be_disabled()
    page.get_by_label("Row with the headings").select_option("1")
    expect(page.get_by_role("rowheader", name="A Hebel")).to_be_visible()
    with page.expect_response("**/preview/"):
        page.get_by_label("What column A is taken for").select_option(label="Lever number")
    expect(page.locator(".file-mapping .unused")).to_have_count(1)
    page.get_by_label("What column C is taken for").select_option(label="Released by")
    as_read = page.get_by_role("region", name="The table as it was read")
    expect(as_read).to_contain_text("(1 and 2) or 4")
    assert not OwnFrame.objects.exists()
    press(page, "Store this table")
    expect(page.locator(".states")).to_contain_text("13 reachable states")


def test_a_track_plan_gives_a_frame_its_diagram_trains_and_proof(cast, visit):
    page = visit(cast.owner, "/frames/")
    choose(page, "Locking table", SAFE_TABLE)
    press(page, "Store this table")
    page.get_by_role("link", name="Import a track plan").click()
    choose(page, "Track plan file", PLAN.replace("lever = 4", "lever = 5"), "plan.toml")
    expect(page.get_by_role("alert")).to_contain_text("it needs a lever 5")
    choose(page, "Track plan file", PLAN, "plan.toml")
    expect(page.get_by_role("img", name="A track plan with 4 tracks")).to_be_visible()
    press(page, "Store and prove")
    expect(page.locator("#analysis .state")).to_have_text("Safe")

    press(page, "Work the frame")
    expect(page.locator("[data-diagram] .signal")).to_have_count(2)
    page.locator("summary", has_text="Trains").click()
    press(page, "Train from C to A")
    hurry(page)
    expect(page.locator("[data-diagram] .train")).to_be_visible()


def test_an_edit_in_an_old_window_replaces_a_newer_one_only_when_asked(cast, visit):
    page = visit(cast.student, "/frames/")
    page.get_by_label("Start from").select_option("")
    press(page, "Make my copy")
    page.wait_for_url("**/edit/")
    old = visit(cast.student, urlsplit(page.url).path)
    for window, words in ((page, "Newer"), (old, "Older")):
        window.get_by_label("Description, row 2").fill(words)
        with window.expect_navigation():
            press(window, "Save and prove")
    with old.expect_navigation():
        press(old, "Save and prove")
    expect(old.get_by_role("region", name="The newer version")).to_contain_text("Newer")
    assert OwnFrame.objects.get().table.levers[0].description == "Newer"
    press(old, "Replace the newer version with mine")
    expect(old.get_by_role("region", name="Locking table")).to_contain_text("Older")
