"""Two classes go through a term."""

import csv
from datetime import timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

from django.utils import timezone
from playwright.sync_api import expect

from railtrainer.accounts.models import User
from railtrainer.courses.membership import enrol
from railtrainer.courses.models import Course
from railtrainer.exercises.catalogue import catalogue
from tests.browser.pages import choose_password, follow, hand_in, make_account, press, pull
from tests.world import STRAIGHT_ROUTE, published, sit

ROSTER = "Name of the Student,Username,Section\nAda Example,ada,A\nBen Example,ben,B\n"
ROUTE = catalogue().exercises[STRAIGHT_ROUTE].document


def in_london(**later):
    moment = timezone.localtime(timezone.now() + timedelta(**later), ZoneInfo("Europe/London"))
    return f"{moment:%Y-%m-%dT%H:%M}"


def import_roster(teacher, course_url, text):
    teacher.goto(f"{course_url}people/import/")
    teacher.get_by_label("Or paste a list").fill(text)
    press(teacher, "Preview")


def assign(teacher, course_url, title, mode, *exercise_ids):
    teacher.goto(course_url)
    follow(teacher, "Assign an exercise")
    for number, exercise_id in enumerate(exercise_ids, 1):
        if number > 1:
            press(teacher, "Add another exercise")
        teacher.get_by_label(f"Exercise {number}", exact=True).select_option(exercise_id)
    teacher.get_by_label(f"{mode}:").check()
    teacher.get_by_label("Title").fill(title)


def sit_both_exercises(student, *first_levers):
    press(student, "Start the exam")
    expect(student.get_by_text("Exercise 1 of 2")).to_be_visible()
    for lever in first_levers:
        student.get_by_role("button", name=f"Lever {lever},").click()
    pull(student, 2, 3, 1)
    hand_in(student)
    expect(student.get_by_role("timer")).to_be_visible()
    follow(student, "Library")
    expect(student.get_by_text("You are in the middle of the exam")).to_be_visible()
    follow(student, "Continue")
    expect(student.get_by_text("Exercise 2 of 2")).to_be_visible()
    pull(student, 2, 3, 1)
    hand_in(student)


def exported(teacher, course_url):
    teacher.goto(f"{course_url}gradebook/")
    with teacher.expect_download() as download:
        press(teacher, "For Blackboard")
    return list(csv.reader(Path(download.value.path()).read_text("utf-8").splitlines()))[1:]


def test_two_classes_go_through_a_term(server, cast, visit, new_page):
    second = published(cast.owner, ROUTE | {"title": "The route again"})
    milder = [each | {"points": 5} for each in ROUTE["rubric"]["deductions"]]
    mended = published(cast.owner, ROUTE | {"rubric": ROUTE["rubric"] | {"deductions": milder}})
    teacher = visit(cast.owner, "/")
    teacher.on("dialog", lambda dialog: dialog.accept())
    classes = {}
    for name in ("Day", "Evening"):
        teacher.goto(f"{server.url}/classes/new/")
        teacher.get_by_label("Name").fill(name)
        teacher.get_by_label("Time zone").select_option("Europe/London")
        press(teacher, "Make")
        classes[name] = teacher.url, teacher.locator("[data-code]").inner_text()
    (day, code), (evening, _) = classes.values()

    # The roster, and a late joiner who has made her own account.
    import_roster(teacher, day, ROSTER)
    press(teacher, "Import 2 students")
    press(teacher, "Make 2 sign-in slips")
    teacher.locator("[data-code]").first.wait_for()
    slips = teacher.locator("[data-code]").all_inner_texts()
    cleo = new_page()
    cleo.goto(f"{server.url}/join/?code={code}")
    make_account(cleo, "Cleo Example", "cleo99")
    press(cleo, "Join")
    expect(cleo.get_by_role("link", name="Library")).to_be_visible()
    import_roster(teacher, day, f"{ROSTER}Cleo K. Example,cleo,A")
    teacher.get_by_label("The same person as Cleo Example").check()
    press(teacher, "Import 3 students")
    expect(teacher.get_by_role("heading", name="Students (3)")).to_be_visible()
    import_roster(teacher, evening, "Name,Username\nAda Example,ada")
    press(teacher, "Import 1 student")
    expect(teacher.get_by_role("heading", name="Students (1)")).to_be_visible()
    ada, ben = new_page(), new_page()
    for student, slip in zip((ada, ben), slips, strict=True):
        student.goto(f"{server.url}/slip/")
        student.get_by_label("Code on your slip").fill(slip)
        choose_password(student)
        press(student, "Set my password")

    # One class has homework on the exercise that the other class's exam closes.
    assign(teacher, evening, "Homework", "Practice", STRAIGHT_ROUTE)
    press(teacher, "Assign")
    assign(teacher, day, "Finals", "Exam", STRAIGHT_ROUTE, second.pk)
    teacher.get_by_label("Hide results").check()
    teacher.get_by_label("Close practice").check()
    teacher.get_by_label("Closes", exact=True).fill(in_london(hours=3))
    press(teacher, "Assign")
    follow(teacher, "Finals")
    ada.goto(server.url)
    follow(ada, "Open exam: Finals")
    sit_both_exercises(ada, 1)
    ada.goto(server.url)
    follow(ada, "Open practice: Homework")
    press(ada, "Start practice")
    pull(ada, 2, 3, 1)
    hand_in(ada)
    expect(ada.locator("[data-score]")).to_have_text("100")

    # Two students miss the exam, and one of them sits it later.
    press(teacher, "End the exam now")
    tile = teacher.get_by_role("listitem").filter(has_text="Ben Example")
    expect(tile).to_contain_text("Missed")
    tile.get_by_role("link", name="Adjust").click()
    teacher.get_by_label("Closes").fill(in_london(hours=5))
    press(teacher, "Save")
    expect(teacher.get_by_text("Saved for Ben Example")).to_be_visible()
    ben.goto(server.url)
    follow(ben, "Open exam: Finals")
    sit_both_exercises(ben)

    follow(teacher, "Regrade")
    teacher.get_by_label("by the rubric of").first.select_option(mended.pk)
    press(teacher, "Preview the regrade")
    expect(teacher.get_by_role("row", name="Ada Example 92.5, passed 97.5")).to_be_visible()
    teacher.get_by_label("Reason").fill("The deduction was too harsh")
    press(teacher, "Apply the regrade")
    expect(teacher.get_by_text("The new marks are saved.")).to_be_visible()
    follow(teacher, "Live wall")
    follow(teacher, "Release results")
    press(teacher, "Yes: release them")
    expect(teacher.get_by_role("button", name="Hide results")).to_be_visible()
    ada.goto(server.url)
    expect(ada.get_by_role("listitem").filter(has_text="Finals")).to_contain_text("97.5")
    assert exported(teacher, day) == [["ada", "97.5"], ["ben", "100.0"], ["cleo", "0"]]
    assert exported(teacher, evening) == [["ada", "100.0"]]

    teacher.goto(f"{day}settings/")
    follow(teacher, "Copy for another term")
    teacher.get_by_label("Name of the new class").fill("Day, next term")
    teacher.get_by_label("Move the first date to").fill(in_london(days=140)[:10])
    press(teacher, "Make the copy")
    expect(teacher.get_by_text("Nobody has joined yet")).to_be_visible()
    copy = Course.objects.get(name="Day, next term").assignments.get()
    assert (copy.tasks.count(), copy.hides_results, copy.ended_at) == (2, True, None)
    assert copy.closes_at > timezone.now() + timedelta(days=139)


def test_a_refresh_of_a_wide_dashboard_keeps_its_scroll_and_focus(cast, visit):
    assignments = [cast.assign(title=f"Week {number}") for number in range(1, 21)]
    for number in range(40):
        student = User.objects.create(username=f"s{number}", name=f"Sample {number:02}")
        enrol(course=cast.course, student=student)
    teacher = visit(cast.owner, f"/classes/{cast.course.pk}/")
    grid, row = teacher.locator("#students"), teacher.locator(f"#student-{cast.student.pk}")
    focused = row.get_by_role("link").last
    focused.focus()
    scrolled = grid.evaluate("grid => [grid.scrollLeft, grid.scrollTop]")
    assert min(scrolled) > 500

    sit(cast.student, assignments[-2], 2, 3, 1)
    expect(row).to_contain_text("100")
    expect(focused).to_be_focused()
    assert grid.evaluate("grid => [grid.scrollLeft, grid.scrollTop]") == scrolled
    expect(row.get_by_role("rowheader")).to_be_in_viewport()
    expect(teacher.get_by_role("link", name="Week 20")).to_be_in_viewport()
    assert teacher.evaluate("document.documentElement.scrollWidth <= innerWidth")

    teacher.get_by_role("searchbox").fill("sample 07")
    expect(grid.get_by_role("rowheader")).to_have_text(["Sample 07 s7"])
    expect(teacher.get_by_role("searchbox")).to_be_focused()
