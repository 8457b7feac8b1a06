"""Dangers, early hand-ins and the trial's advice, as people meet them on the pages."""

from playwright.sync_api import expect

from railtrainer.authoring.drafts import create_draft
from railtrainer.runs.attempts import start_assigned, start_unassigned
from tests.browser.pages import follow, hurry, lever, press, pull, serious_faults
from tests.marking import released_exercises
from tests.simulators.grading.test_the_point import with_a_train
from tests.world import published, work

SHUNT = {"train": ["8G12"], "due_s": [4], "stay_s": [8]}


def test_an_early_hand_in_is_warned_of_and_a_finished_job_is_not(cast, visit):
    run = start_unassigned(user=cast.student, document=with_a_train())
    page = visit(cast.student, f"/runs/{run.pk}/")
    pull(page, 2, 3)
    expect(page.locator("[data-progress]")).to_have_text("2 of 2 done")
    press(page, "Hand in", exact=True)
    expect(page.get_by_role("dialog")).to_contain_text("You have not finished")
    assert serious_faults(page) == []
    press(page, "Keep working")

    hurry(page)
    expect(page.locator("[data-notice]")).to_contain_text("You can hand in now", timeout=60_000)
    press(page, "Hand in", exact=True)
    expect(page.get_by_role("dialog")).not_to_contain_text("You have not finished")
    press(page, "Yes: hand it in")
    expect(page.locator("[data-score]")).to_have_text("100")


def test_practice_explains_a_danger_at_once_and_an_exam_only_in_its_debrief(cast, visit):
    exercise = published(cast.owner, released_exercises()["lever-frame-shunt"] | {"vary": SHUNT})
    for mode in ("practice", "exam"):
        run = start_assigned(student=cast.student, assignment=cast.assign(exercise.pk, mode=mode))
        put_back = {"do": "replace", "lever": 2}
        work(run, 2, put_back, times=[2000, 53_000, 53_500], ending=None)
        page = visit(cast.student, f"/runs/{run.pk}/")
        pull(page, 5)
        told = expect(page.locator("body"))
        (told.to_contain_text if mode == "practice" else told.not_to_contain_text)("Moved points")
        press(page, "Hand in", exact=True)
        press(page, "Yes: hand it in")
        expect(page.get_by_role("row", name="Moved points")).to_contain_text("could have been")
        expect(page.get_by_role("heading", name="Not passed")).to_be_visible()


def test_an_instructor_replays_what_the_trial_found(cast, visit):
    older = released_exercises()["lever-frame-putting-it-back"]
    page = visit(cast.owner, f"/own/exercises/{create_draft(owner=cast.owner, document=older).pk}/")
    press(page, "Test and publish")
    found = page.get_by_role("listitem").filter(has_text="does the same job safely").first
    expect(found).to_be_visible(timeout=180_000)
    assert serious_faults(page) == []
    found.get_by_role("button", name="See this run").click()
    expect(page.locator("[data-score]")).to_have_text("75")
    follow(page, "Replay", exact=True)
    page.get_by_role("row", name="Put back 3").get_by_role("button").click()
    expect(lever(page, 3)).to_have_accessible_name("Lever 3, Starter: normal")
