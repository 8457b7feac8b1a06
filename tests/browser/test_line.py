"""Three students at one line, each in a browser of their own."""

import re
import time

import msgspec
from playwright.sync_api import expect

from railtrainer.runs.models import Run
from simulators.grading.result import Result
from tests.browser.pages import follow, hand_in, press, serious_faults
from tests.browser.shelf import do_as_hinted, ring, shelf_for
from tests.lines import one_train_line, students
from tests.marking import dangers_in


def test_three_students_pass_a_train_along_through_a_drop_and_a_kill(cast, visit, spare_server):
    assignment = cast.assign(one_train_line(cast))

    def arrive(user, path):
        page = visit(user, "/health/")
        page.evaluate("localStorage.setItem('toured block', 'yes')")
        page.goto(spare_server.url + path)
        return page

    teacher = arrive(cast.owner, f"/assignments/{assignment.pk}/")
    follow(teacher, "Lines")
    press(teacher, "Let students take seats")
    pages = []
    for student in students(cast, 3):
        pages.append(arrive(student, f"/assignments/{assignment.pk}/"))
        press(pages[-1], "Take a seat with your class")
        pages[-1].wait_for_url("**/runs/*/")
        if len(pages) == 1:
            expect(pages[0].get_by_role("alert")).to_contain_text("starts when it is full")
    birley, cawood, denby = pages
    expect(teacher.get_by_role("region", name="Line 1")).to_contain_text("Sample 3")
    assert serious_faults(teacher) == []
    follow(teacher, "Projector view")
    overview = teacher.get_by_role("img", name="The whole line")
    expect(overview).to_have_accessible_name(re.compile("Denby is worked by the student"))

    def work(present, until):
        """The instructor runs the clock quickly, and each student follows their hints."""
        teacher.get_by_label("Speed").select_option("4")
        give_up = time.monotonic() + 300
        while not until():
            assert time.monotonic() < give_up
            if not any([do_as_hinted(page) for page in present]):  # noqa: C419
                teacher.wait_for_timeout(200)
        teacher.get_by_label("Speed").select_option("1")

    def shows(words):
        return lambda: words in overview.get_attribute("aria-label")

    # Cawood's student drops before the train is offered. The computer accepts it for them.
    address = cawood.url
    cawood.goto("about:blank")
    work([birley], shows("Section 2, down: Line Clear"))
    cawood.goto(address)
    expect(shelf_for(cawood, "Birley").get_by_role("img")).to_have_accessible_name(
        re.compile("From Birley: Line Clear")
    )
    work([birley], lambda: birley.locator('.lever[data-position="reversed"]').count() >= 2)

    spare_server.kill()
    expect(birley.get_by_role("alert")).to_contain_text("Connection lost")
    spare_server.start()
    for page in (*pages, teacher):
        expect(page.locator("[data-link]")).to_be_hidden(timeout=40_000)

    # Denby's student clears back before the train has come. That must cost Cawood nothing.
    # Cawood must have sent "train entering section" first, or a slow browser would lose that step.
    work(pages, lambda: "Denby repeats 2." in cawood.get_by_role("log").inner_text())
    work(pages, shows("Section 3, down: Train on Line"))
    for code in ("1", "2-1"):
        ring(denby, "Cawood", code)
        expect(shelf_for(cawood, "Denby")).to_contain_text(f"Not answered: {code}")
        ring(cawood, "Denby", code)
        expect(shelf_for(denby, "Cawood")).to_contain_text(f"Last heard: {code}")
    expect(denby.get_by_role("log")).to_contain_text("Safety-critical")
    work(pages, lambda: all("All done" in p.locator("[data-progress]").inner_text() for p in pages))

    for page in pages:
        hand_in(page)
    runs = {run.shared_as: run for run in Run.objects.filter(assignment=assignment)}
    for name in ("Birley", "Cawood"):
        assert [mark for mark in runs[name].result["marks"] if not mark["good"]] == []
    expect(birley.locator("[data-score]")).to_have_text("100")
    expect(birley.locator("[data-left-out]")).to_have_count(0)
    expect(cawood.locator("[data-score]")).to_have_text("100")
    expect(cawood.locator("[data-left-out]")).to_contain_text("Accept 2A10")
    expect(denby.get_by_role("heading", name="Not passed")).to_be_visible()
    assert [runs[name].passed for name in ("Birley", "Cawood", "Denby")] == [True, True, False]
    assert dangers_in(msgspec.convert(runs["Denby"].result, Result)) == {"tail_lamp_not_seen"}

    # The line ends with its last student, and the projector goes on to the replay.
    teacher.wait_for_url("**/places/0/replay/")
    expect(overview).to_be_visible()
    teacher.get_by_label("Moment in the run").press("End")
    expect(teacher.get_by_role("log")).to_contain_text("Denby: 2-1 rung to Cawood.")
    follow(teacher, "Cawood")
    expect(teacher.get_by_role("log")).to_contain_text("Denby rings 2-1.")
    assert spare_server.errors() == ""
