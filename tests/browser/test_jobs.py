"""Waiting for heavy work, and cancelling it."""

from playwright.sync_api import expect

from railtrainer.jobs.models import Lane
from railtrainer.materials.frames.models import OwnFrame
from tests.railtrainer.materials.samples import TABLE
from tests.world import fill_lane


def test_a_student_sees_an_upload_and_a_proof_wait_and_cancels_each(visit, cast):
    page = visit(cast.student, "/frames/")
    tray = page.get_by_role("complementary", name="Your jobs")

    def upload():
        file = {"name": "box.csv", "mimeType": "text/csv", "buffer": TABLE}
        page.get_by_label("Locking table", exact=True).set_input_files(file)
        page.locator("form[enctype] button").click(no_wait_after=True)

    # Playwright cannot read a page that is waiting for the next one, so a second tab is used.
    others, list_tab = fill_lane(Lane.FILES, cast.rival), visit(cast.student, "/jobs/")
    with page.expect_request("**/jobs/"):
        upload()
    expect(list_tab.get_by_role("main")).to_contain_text("Reading “box.csv”")
    expect(list_tab.get_by_role("main")).to_contain_text("with 2 ahead of it.")
    list_tab.get_by_role("button", name="Cancel").click()
    expect(page.get_by_role("status")).to_contain_text("cancelled, and nothing was changed")
    assert not OwnFrame.objects.exists()

    others.delete()
    others = fill_lane(Lane.PROOFS, cast.rival)
    upload()
    expect(tray).to_contain_text("Proving a locking table")
    tray.get_by_role("button", name="Cancel").click()
    expect(page.get_by_role("alert")).to_contain_text("It was cancelled")
    expect(tray).to_be_hidden()

    others.delete()
    page.get_by_role("link", name="Load this page again").click()
    expect(page.get_by_text("reachable states")).to_be_visible()
