import re

from playwright.sync_api import expect

from simulators.lever_frame.frames import FRAMES

TABLE = "Lever;Type;When;Locks\n1;signal;;60R\n;;59R;2N\n2;signal\n" + "".join(
    [*(f"{n};spare\n" for n in range(3, 59)), "59;points\n60;lock;;59B\n"]
)


def press(page, name):
    page.get_by_role("button", name=name).first.click()


def lever(page, number):
    return page.get_by_role("button", name=re.compile(f"^Lever {number},"))


def stroke(page, number, to):
    lever(page, number).click()
    expect(lever(page, number)).to_have_accessible_name(re.compile(f"{to}$"))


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
    page.locator("[data-speed]").select_option("8")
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
    page.locator("[data-speed]").select_option("8")
    expect(page.locator("[data-finding]")).to_contain_text("derailed on 5")


def test_the_station_fits_one_screen_with_every_lever_in_view(cast, visit):
    page = visit(cast.student, "/library/")
    press(page, "Open Marlbrook")
    for each in FRAMES["marlbrook"].table.levers:
        expect(lever(page, each.number)).to_be_in_viewport(ratio=0.9)
    assert page.evaluate("document.documentElement.scrollHeight <= innerHeight")
