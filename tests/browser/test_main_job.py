from playwright.sync_api import expect

from tests.browser.pages import follow, hand_in, lever, make_account, press, pull
from tests.server import Server

STRAIGHT_ROUTE = "The straight route (the same for everyone)"


def test_from_the_set_up_link_to_a_result_on_the_dashboard(tmp_path, new_page):
    with Server(tmp_path) as server:
        teacher = new_page()
        teacher.goto(server.set_up_link)
        make_account(teacher, "Sample Instructor", "teacher")
        press(teacher, "Create the account")
        teacher.get_by_label("Class name").fill("Signalling 1")
        press(teacher, "Make the class")
        code = teacher.locator("[data-code]").inner_text()
        for mode, title in (("Practice", "Warm-up"), ("Exam", "Frame test")):
            follow(teacher, "Assign an exercise")
            teacher.get_by_label("Exercise 1", exact=True).select_option(label=STRAIGHT_ROUTE)
            teacher.get_by_label(f"{mode}:").check()
            teacher.get_by_label("Title").fill(title)
            press(teacher, "Assign")

        student = new_page()
        student.goto(server.set_up_link)
        expect(student.get_by_role("heading", level=1)).to_have_text("This link no longer works")
        student.goto(server.url)
        follow(student, "Join a class")
        student.get_by_label("Class code").fill(code.lower())
        make_account(student, "Sample <b>Student</b>", "Pupil")
        press(student, "Join")

        follow(student, "Read the lesson")
        expect(student.get_by_role("heading", level=1)).to_have_text("Why interlock?")
        lever(student, 1).click()
        notice = student.locator("[data-notice]")
        expect(notice).to_contain_text("The shortest way to free it: pull 2, then pull 3.")
        expect(student.locator(".lever.holding")).to_have_count(2)

        press(student, "Practise: The straight route")
        press(student, "Hint")
        expect(notice).to_contain_text("Lever 2 is the home")
        follow(student, "Show me")
        student.get_by_label("Speed").select_option("8")
        expect(student.get_by_role("img", name="route is clear")).to_be_visible()
        expect(lever(student, 1)).to_be_disabled()
        follow(student, "Back to your run")
        lever(student, 1).click()
        expect(notice).to_contain_text("Lever 1 is released by 2 and 3")
        student.keyboard.type("231")
        expect(student.get_by_role("img", name="route is clear")).to_be_visible()
        hand_in(student)
        expect(student.locator("[data-score]")).to_have_text("85")
        expect(student.locator("tr.deduction")).to_contain_text("Tried a locked lever")

        follow(student, "Done")
        follow(student, "Open exam")
        press(student, "Start the exam")
        pull(student, 3)
        for help_given in ("Hint", "Show me", "Pause"):
            expect(student.get_by_text(help_given, exact=True)).to_be_hidden()
        row = teacher.get_by_role("row", name="Sample <b>Student</b>")
        expect(row).to_contain_text("Working now")

        student.reload()
        expect(lever(student, 3)).to_have_accessible_name("Lever 3, Starter: reversed")
        expect(student.get_by_role("timer")).to_contain_text("left")
        pull(student, 2, 1)
        hand_in(student)
        expect(student.locator("[data-score]")).to_have_text("100")

        row.get_by_role("link", name="100").click()
        expect(teacher.get_by_role("heading", name="Passed")).to_be_visible()
        expect(teacher.get_by_role("row", name="Pull 3, the starter")).to_contain_text("30 / 30")
        expect(teacher.get_by_text("Away for")).to_be_visible()
        assert server.errors() == ""


def test_the_controls_go_dead_while_the_server_is_away_and_the_run_then_resumes(tmp_path, new_page):
    with Server(tmp_path, "--demo") as server:
        page = new_page()
        page.goto(server.url)
        page.get_by_label("Login").fill("Sample-Student-1")
        page.get_by_label("Password").fill(server.printed.split("sample-student-1")[1].split()[0])
        press(page, "Sign in")
        follow(page, "Open exam")
        press(page, "Start the exam")
        pull(page, 2)

        server.kill()
        expect(page.get_by_role("alert")).to_contain_text("Connection lost")
        expect(lever(page, 3)).to_be_disabled()
        server.start()
        pull(page, 3, 1)

        newer = page.context.new_page()
        newer.goto(page.url)
        expect(page.get_by_role("alert")).to_contain_text("opened somewhere else")
        hand_in(newer)
        expect(newer.locator("[data-score]")).to_have_text("100")
