"""From registration to a grade, with the platform on another site and Railtrainer in its frames."""

from urllib.parse import urlencode

from playwright.sync_api import expect

from railtrainer.accounts.models import User
from tests.browser.pages import follow, hand_in, press, pull, serious_faults
from tests.server import eventually
from tests.world import STRAIGHT_ROUTE


def open_from_frame(page, lms, **asked):
    page.goto(f"{lms.url}/open?{urlencode(asked)}")
    with page.context.expect_page() as opened:
        page.frame_locator("iframe").get_by_role("link", name="Open Railtrainer").click()
    opened.value.wait_for_url("http://127.0.0.1:*/**")
    return opened.value


def test_from_registration_to_deep_link_to_exam_to_the_grade(cast, visit, new_page, lms):
    User.objects.filter(pk=cast.owner.pk).update(is_owner=True)
    lms.courses["a"] = {"tess": "Instructor", "ann": "Learner", "bo": "Learner"}
    owner = visit(cast.owner, "/installation/platforms/")
    press(owner, "Make a registration URL")
    link = owner.locator(".caution [data-link]").inner_text()
    teacher = new_page()
    teacher.goto(f"{lms.url}/add-tool?{urlencode({'url': link})}")
    frame = teacher.frame_locator("iframe")
    press(frame, "Register")
    press(frame, "Finish")
    expect(teacher.locator("body")).to_contain_text("org.imsglobal.lti.close")

    # The platform makes its deployment after the registration, as Canvas and Brightspace do.
    window = open_from_frame(teacher, lms, user="tess", course="a")
    expect(window.get_by_role("alert")).to_contain_text("is not known here")
    assert serious_faults(window) == []
    owner.goto(owner.url)
    follow(owner, "Sample at localhost")
    press(owner, "Allow this deployment")
    press(owner, "Check now")
    expect(owner.get_by_role("listitem").filter(has_text="access token")).to_contain_text("Works")

    window = open_from_frame(teacher, lms, user="tess", course="a")
    press(window, "Continue with a new account")
    expect(window.get_by_label("Class name")).to_have_value("Course a")
    press(window, "Continue")
    with window.context.expect_page() as opened:
        follow(window, "make it in Railtrainer")
    terms = opened.value
    terms.get_by_label("Exercise 1", exact=True).select_option(STRAIGHT_ROUTE)
    terms.get_by_label("Exam:").check()
    terms.get_by_label("Title").fill("Finals")
    terms.get_by_label("Hide results").check()
    press(terms, "Assign")
    follow(terms, "Finals")
    window.reload()
    window.get_by_label("Finals (exam)").check()
    assert serious_faults(window) == []
    press(window, "Add to the course")
    expect(frame.locator("body")).to_contain_text("Added: link-1")

    student = open_from_frame(new_page(), lms, user="ann", course="a", link="link-1")
    press(student, "Start the exam")
    pull(student, 2, 3, 1)
    hand_in(student)
    follow(terms, "Release results")
    assert lms.grades("a") == {}
    press(terms, "Yes: release them")
    eventually(lambda: lms.grades("a") == {("Finals", "ann"): 100}, seconds=40)

    follow(terms, "Course a")
    follow(terms, "Platform")
    press(terms, "Read the roster now")
    follow(terms, "Finals")
    expect(terms.get_by_role("row", name="Ann Example")).to_contain_text("Sent")
    expect(terms.get_by_role("row", name="Bo Example")).to_contain_text("No grade yet")
    assert serious_faults(terms) == []
