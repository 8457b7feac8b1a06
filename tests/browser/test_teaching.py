import csv
from pathlib import Path

from playwright.sync_api import expect

from railtrainer.runs.attempts import start_assigned
from tests.browser.pages import choose_password, follow, hand_in, lever, press, pull

PUBLISHING = {"timeout": 180_000}
ROSTER = (
    "Vorname;Nachname;ID-Nummer;E-Mail-Adresse\nZoë;Muster;007;zoe@example.org\n;;;\nSumme;;;\n"
)


def assign(page, course_url, exercise, mode="Practice"):
    page.goto(course_url)
    follow(page, "Assign an exercise")
    page.get_by_label("Exercise 1", exact=True).select_option(
        label=f"{exercise} (the same for everyone)"
    )
    page.get_by_label(f"{mode}:").check()


def test_from_roster_to_exam_to_regrade_to_export(server, cast, visit, new_page):
    teacher = visit(cast.owner, f"/classes/{cast.course.pk}/")
    course_url = teacher.url
    follow(teacher, "People")
    follow(teacher, "Import a roster")
    upload = {"name": "class.xls", "mimeType": "text/plain", "buffer": ROSTER.encode("cp1252")}
    teacher.get_by_label("A file").set_input_files(upload)
    press(teacher, "Preview")
    expect(teacher.get_by_role("listitem").get_by_text("Row 4: Summe")).to_be_visible()
    press(teacher, "Import 1 student")
    press(teacher, "sign-in slip")
    code = teacher.locator(".slip", has_text="Zoë Muster").locator("[data-code]").inner_text()

    assign(teacher, course_url, "The straight route", "Exam")
    teacher.get_by_label("Access code").fill("Green flag")
    teacher.get_by_label("Hide results").check()
    teacher.get_by_label("Pass mark").fill("90")
    press(teacher, "Assign")

    student = new_page()
    student.goto(f"{server.url}/slip/")
    student.get_by_label("Code on your slip").fill(code)
    choose_password(student)
    press(student, "Set my password")
    follow(student, "Open exam")
    student.get_by_label("Access code").fill("greenflag")
    press(student, "Start the exam")
    lever(student, 1).click()
    expect(student.locator("[data-notice]")).to_have_text("Lever 1 is locked normal.")
    pull(student, 2, 3, 1)
    hand_in(student)
    expect(student.get_by_text("Your instructor will release the results.")).to_be_visible()

    follow(teacher, "Workshop")
    press(teacher, "Make a copy")
    item = teacher.locator("details", has_text="Tried a locked lever 15 points").first
    item.locator("summary").click()
    item.get_by_label("Points", exact=True).fill("5")
    press(teacher, "Test and publish")
    expect(teacher.locator("#status")).to_contain_text("You can assign it", **PUBLISHING)

    teacher.goto(course_url)
    follow(teacher, "The straight route")
    follow(teacher, "Release results")
    press(teacher, "Yes: release them")
    follow(teacher, "Regrade")
    teacher.get_by_label("by the rubric of").select_option(label="The straight route (copy)")
    press(teacher, "Preview the regrade")
    expect(teacher.get_by_role("row", name="Zoë Muster 85, not passed 95, passed")).to_be_visible()
    student.reload()
    expect(student.locator("[data-score]")).to_have_text("85")
    teacher.get_by_label("Reason").fill("The deduction was too harsh")
    press(teacher, "Apply the regrade")
    expect(teacher.get_by_text("The new marks are saved.")).to_be_visible()
    student.reload()
    expect(student.locator("[data-score]")).to_have_text("95")

    teacher.goto(course_url)
    follow(teacher, "Audit log")
    expect(teacher.get_by_role("row", name="85, not passed → 95, passed")).to_contain_text("harsh")
    follow(teacher, "Gradebook")
    with teacher.expect_download() as download:
        press(teacher, "For Moodle")
    rows = list(csv.reader(Path(download.value.path()).read_text("utf-8").splitlines()))
    assert rows[0][0] == "Email address"
    assert rows[1:] == [["zoe@example.org", "95.0"]]


def test_watching_a_student_live_and_then_replaying_the_run(cast, visit):
    exam = cast.assign(mode="exam")
    run = start_assigned(student=cast.student, assignment=exam)
    student = visit(cast.student, f"/runs/{run.pk}/")
    teacher = visit(cast.owner, f"/assignments/{exam.pk}/")
    tile = teacher.get_by_role("listitem").filter(has_text="Sample student")
    pull(student, 2)
    expect(tile).to_contain_text("1 of 3 · 30 so far")

    press(teacher, "Pause the exam")
    expect(student.get_by_text("paused the exam")).to_be_visible()
    expect(lever(student, 3)).to_be_disabled()
    press(teacher, "Resume the exam")
    follow(teacher, "Sample student")
    expect(lever(teacher, 2)).to_be_disabled()
    pull(student, 3)
    expect(lever(teacher, 3)).to_have_accessible_name("Lever 3, Starter: reversed")

    teacher.get_by_label("Message").fill("Mind the <distant>")
    press(teacher, "Send")
    expect(student.locator("[data-from-instructor]")).to_contain_text("Mind the <distant>")
    student.reload()
    press(student, "I have read this")
    expect(student.locator("[data-from-instructor]")).to_be_hidden()
    teacher.get_by_label("Fault", exact=True).first.select_option("Lever 6: lamp out")
    press(teacher, "Cause this fault")
    expect(student.get_by_role("img", name="signal 6 / lamp out")).to_be_visible()
    pull(student, 1)
    hand_in(student)

    follow(teacher, "Replay")
    expect(lever(teacher, 2)).to_have_accessible_name("Lever 2, Home: normal")
    teacher.get_by_role("row", name="Pull 3, the starter").get_by_role("button").click()
    expect(lever(teacher, 3)).to_have_accessible_name("Lever 3, Starter: reversed")
    press(teacher, "Step back")
    expect(lever(teacher, 3)).to_have_accessible_name("Lever 3, Starter: normal")
    teacher.get_by_label("Comment", exact=True).fill("Good order")
    press(teacher, "Pin")
    teacher.get_by_label("Speed").select_option("8")
    press(teacher, "Play")
    expect(lever(teacher, 1)).to_have_accessible_name("Lever 1, Distant: reversed")
    student.reload()
    expect(student.get_by_text("Good order")).to_be_visible()


def test_a_recorded_exercise_is_published_and_a_student_passes_it(server, cast, visit):
    teacher = visit(cast.owner, "/own/")
    teacher.get_by_label("Scenario to work").select_option("lever-frame-free-play")
    press(teacher, "Start recording")
    teacher.get_by_text("Trains", exact=True).click()
    press(teacher, "Engine out of the siding")
    pull(teacher, 5, 4, 3)
    press(teacher, "Finish recording")
    press(teacher, "Make the exercise")

    teacher.get_by_label("Title").fill("Engine away")
    teacher.get_by_label("Brief").fill("Send the engine out of the siding.")
    starter = teacher.locator("details.item", has=teacher.locator("summary", has_text="Lever 3"))
    starter.locator("summary").click()
    starter.get_by_role("group", name="Only after").get_by_label("Lever 4 pulled").uncheck()
    press(teacher, "Test and publish")
    expect(teacher.locator("#status")).to_contain_text("You can assign it", **PUBLISHING)
    assign(teacher, f"{server.url}/classes/{cast.course.pk}/", "Engine away")
    press(teacher, "Assign")

    student = visit(cast.student, "/")
    follow(student, "Open practice")
    press(student, "Start practice")
    pull(student, 3, 5, 4)
    expect(student.get_by_role("log")).to_contain_text("is standing in the siding")
    hand_in(student)
    expect(student.locator("[data-score]")).to_have_text("100")


def test_a_roster_with_unknown_headings_is_put_right_in_its_preview(cast, visit):
    teacher = visit(cast.owner, f"/classes/{cast.course.pk}/people/import/")
    text = "Course 7\nWer,Kennung,Bemerkung\nŁucja Przykład,luc,żółty\nZażółć Gęślą,zaz,łódź\n"
    upload = {"name": "class.csv", "mimeType": "text/plain", "buffer": text.encode("cp1250")}
    teacher.get_by_label("A file").set_input_files(upload)
    press(teacher, "Preview")
    teacher.get_by_label("Row with the headings").select_option("2")
    expect(teacher.get_by_role("rowheader", name="A Wer")).to_be_visible()
    teacher.get_by_label("What column A is taken for").select_option("name")
    expect(teacher.get_by_text("Not used: Kennung, Bemerkung.")).to_be_visible()
    teacher.get_by_label("What column B is taken for").select_option("login")
    expect(teacher.get_by_text("Not used: Bemerkung.")).to_be_visible()
    press(teacher, "Import 2 students")
    expect(teacher.get_by_role("row", name="Łucja Przykład")).to_contain_text("luc")
