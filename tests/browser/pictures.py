"""The pictures of the manual. `scripts/pictures` runs this file, and the tests do not."""

from playwright.sync_api import expect

from railtrainer.accounts.models import User
from railtrainer.courses.membership import enrol
from railtrainer.exercises.catalogue import catalogue
from railtrainer.runs.attempts import start_assigned, start_practice
from tests.browser.pages import follow, lever, press, pull
from tests.lines import seated
from tests.server import ROOT
from tests.world import furnish, sit

FOLDER = ROOT / "docs/pictures"
PANELS = {
    "lever-frame": "lever-frame-shunt",
    "station": "station-crossing-routes",
    "axle-counter": "axle-counter-each-way",
    "vcd": "vcd-drive-a-section",
    "nx": "nx-first-route",
}


def take(page, name):
    page.wait_for_timeout(1000)
    page.screenshot(path=FOLDER / f"{name}.jpg", quality=70)


def test_the_panels(cast, visit):
    for name, exercise_id in PANELS.items():
        run = start_practice(user=cast.student, entry=catalogue().exercises[exercise_id])
        page = visit(cast.student, f"/runs/{run.pk}/")
        press(page, "Close the tour")
        press(page, "Start", exact=True)
        for _ in range({"lever-frame": 3, "station": 3, "nx": 1}.get(name, 0)):
            press(page, "Skip to next event")
            page.wait_for_timeout(700)
        if name == "lever-frame":
            lever(page, 1).click()
            expect(page.locator("[data-notice]")).to_contain_text("locked")
        take(page, name)
        page.close()


def test_a_shared_line(cast, visit):
    shared, runs = seated(cast, 2, "block-six-boxes")
    teacher = visit(cast.owner, f"/assignments/{shared.task.assignment_id}/lines/")
    follow(teacher, "Projector view")
    press(teacher, "Start", exact=True)
    teacher.locator("[data-speed]").select_option("8")
    expect(teacher.locator("[data-clock]")).to_contain_text("1:2", timeout=60_000)
    teacher.locator("[data-speed]").select_option("1")
    student = visit(runs[0].user, f"/runs/{runs[0].pk}/")
    press(student, "Close the tour")
    take(student, "block")
    student.close()
    teacher.locator("[data-speed]").select_option("8")
    expect(teacher.locator("[data-clock]")).to_contain_text("8:", timeout=120_000)
    take(teacher, "block-line")


def test_the_instructors_pages(cast, visit):
    students = [User.objects.create(username=f"s{n}", name=f"Sample {n}") for n in range(1, 9)]
    homework = cast.assign(title="Week 1: levers")
    exam = cast.assign(mode="exam", title="Mid-term exam", hides_results=True)
    for number, student in enumerate(students):
        enrol(course=cast.course, student=student)
        run = sit(student, homework, *[(2, 3, 1), (2, 3, 1), (2,), (1, 2, 3, 1)][number % 4])
        if number % 3 == 0:
            sit(student, exam, 2, 3, 1)
    for student, levers in ((students[1], [2]), (students[2], [2, 3])):
        pull(
            visit(student, f"/runs/{start_assigned(student=student, assignment=exam).pk}/"), *levers
        )
    take(visit(run.user, f"/runs/{run.pk}/debrief/"), "debrief")

    teacher = visit(cast.owner, f"/classes/{cast.course.pk}/")
    take(teacher, "dashboard")
    follow(teacher, "Mid-term exam")
    expect(teacher.get_by_text("2 of 10 connected")).to_be_visible()
    take(teacher, "live-wall")
    world = furnish(cast)
    take(visit(cast.owner, f"/own/exercises/{world.own_exercise.pk}/"), "editor")
    world.job.delete()
    frame = visit(cast.owner, f"/frames/{world.frame.pk}/")
    expect(frame.get_by_text("Most tables take")).to_be_hidden()
    take(frame, "own-frame")
