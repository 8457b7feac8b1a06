"""Every URL and every socket, against every role."""

import re

import pytest
from django.db import transaction
from django.test import Client
from django.urls import URLPattern, get_resolver, reverse
from websockets.exceptions import InvalidStatus

from railtrainer.runs.live import routing
from tests.server import ROOT
from tests.sockets import session_of
from tests.world import furnish

# The owner made the class. The keeper owns the installation, and has no part in the class.
ROLES = [
    *("anonymous", "student", "classmate", "removed", "outsider"),
    *("owner", "colleague", "assistant", "rival", "keeper"),
]
ANYONE = set(ROLES)
SIGNED_IN = ANYONE - {"anonymous"}
INSTRUCTORS = {"owner", "colleague", "rival", "keeper"}
TEACHERS = {"owner", "colleague"}
STAFF = TEACHERS | {"assistant"}
CLASS = {"student", "classmate"}

# Each route: how it is asked for, what fills its path, and who is let in.
ROUTES = {
    "health": ("GET", "", ANYONE),
    "sign_in": ("GET", "", ANYONE),
    "sign_out": ("POST", "", SIGNED_IN),
    "join": ("GET", "", ANYONE),
    "use_slip": ("GET", "", ANYONE),
    "set_up": ("GET", "set_up_token", ANYONE),
    "teach": ("GET", "teach_token", ANYONE),
    "home": ("GET", "", SIGNED_IN),
    "change_password": ("GET", "", SIGNED_IN),
    "jobs": ("GET", "", SIGNED_IN),
    "own_data": ("GET", "", SIGNED_IN),
    "installation": ("GET", "", {"keeper"}),
    "backups": ("POST", "", {"keeper"}),
    "change_account": ("POST", "student", {"keeper"}),
    "account_data": ("GET", "student", {"keeper"}),
    "erase_account": ("GET", "student", {"keeper"}),
    "platforms": ("GET", "", {"keeper"}),
    "new_platform": ("GET", "", {"keeper"}),
    "platform": ("GET", "platform", {"keeper"}),
    "class_platform": ("GET", "course", TEACHERS),
    "lti_keys": ("GET", "", ANYONE),
    "lti_register": ("GET", "registration_token", ANYONE),
    "lti_frame": ("GET", "frame_name", ANYONE),
    "lti_reply": ("GET", "frame_name", ANYONE),
    "lti_arrive": ("GET", "launch", {"owner"}),
    "lti_pick": ("GET", "launch", {"owner"}),
    "cancel_job": ("POST", "job", {"owner"}),
    "library": ("GET", "", SIGNED_IN),
    "manual": ("GET", "guide", SIGNED_IN),
    "manual_picture": ("GET", "guide_picture", SIGNED_IN),
    "glossary": ("GET", "", SIGNED_IN),
    "lesson": ("GET", "own_lesson", CLASS | STAFF),
    "lesson_picture": ("GET", "picture", CLASS | STAFF),
    "start_exercise": ("POST", "own_exercise", {"owner"}),
    "leave_student_view": ("POST", "", set()),
    "new_course": ("GET", "", INSTRUCTORS),
    "dashboard": ("GET", "course", STAFF),
    "course_settings": ("GET", "course", TEACHERS),
    "answer_invitation": ("POST", "course", {"outsider"}),
    "view_as_student": ("POST", "course", TEACHERS),
    "assign": ("GET", "course", TEACHERS),
    "assign_course": ("GET", "course", TEACHERS),
    "copy_course": ("GET", "course", TEACHERS),
    "delete_course": ("GET", "course", {"owner"}),
    "put_in_section": ("POST", "course", TEACHERS),
    "student_details": ("GET", "course student", TEACHERS),
    "merge_students": ("GET", "course student", TEACHERS),
    "student_data": ("GET", "course student", TEACHERS),
    "erase_student": ("GET", "course student", TEACHERS),
    "people": ("GET", "course", TEACHERS),
    "roster": ("GET", "course", TEACHERS),
    "slips": ("POST", "course", TEACHERS),
    "invite_colleague": ("POST", "course", TEACHERS),
    "result_sheet": ("GET", "course student", STAFF),
    "change_place": ("POST", "course student", TEACHERS),
    "reset_password": ("POST", "course student", TEACHERS),
    "gradebook": ("GET", "course", STAFF),
    "export": ("GET", "course", TEACHERS),
    "audit": ("GET", "course", TEACHERS),
    "assignment": ("GET", "exam", CLASS | STAFF),
    "start_assignment": ("POST", "exam", CLASS),
    "edit_assignment": ("GET", "exam", TEACHERS),
    "withdraw": ("POST", "exam", TEACHERS),
    "control": ("POST", "exam", STAFF),
    "results": ("GET", "exam", STAFF),
    "regrade": ("GET", "exam", TEACHERS),
    "assignment_student": ("GET", "exam student", STAFF),
    "release": ("GET", "exam", TEACHERS),
    "section_times": ("GET", "exam", TEACHERS),
    "preview_assignment": ("POST", "exam", TEACHERS),
    "change_sitting": ("POST", "exam student", TEACHERS),
    "decide_run": ("POST", "finished_run", TEACHERS),
    "lines": ("GET", "together", STAFF),
    "change_lines": ("POST", "together", TEACHERS),
    "take_seat": ("POST", "together", CLASS),
    "shared_place": ("GET", "line overview", STAFF),
    "shared_replay": ("GET", "ended_line overview", STAFF),
    "run": ("GET", "open_run", {"student"}),
    "run_again": ("POST", "open_run", {"student"}),
    "demonstration": ("GET", "open_run", {"student"}),
    "watch": ("GET", "open_run", STAFF),
    "intervene": ("POST", "open_run", STAFF),
    "debrief": ("GET", "finished_run", STAFF | {"student"}),
    "replay": ("GET", "finished_run", STAFF | {"student"}),
    "comment": ("POST", "finished_run", STAFF),
    "run_record": ("GET", "recorder_run record_name", STAFF | {"student"}),
    "recorded": ("GET", "recording", {"owner"}),
    "workshop": ("GET", "", INSTRUCTORS),
    "new_exercise": ("POST", "", INSTRUCTORS),
    "own_exercise": ("GET", "own_exercise", {"owner"}),
    "trial_run": ("POST", "own_exercise", {"owner"}),
    "export_exercise": ("GET", "own_exercise", {"owner"}),
    "delete_exercise": ("POST", "own_exercise", {"owner"}),
    "new_lesson": ("GET", "", INSTRUCTORS),
    "own_lesson": ("GET", "own_lesson", {"owner"}),
    "frames": ("GET", "", SIGNED_IN),
    "frame_preview": ("POST", "", SIGNED_IN),
    "frame_plan": ("GET", "frame", {"owner"}),
    "frame_record": ("POST", "frame", {"owner"}),
    "frame_copy": ("POST", "", SIGNED_IN),
    "frame": ("GET", "frame", {"owner"}),
    "frame_edit": ("GET", "frame", {"owner"}),
    "frame_export": ("GET", "frame british csv", {"owner"}),
    "frame_delete": ("POST", "frame", {"owner"}),
    "frame_work": ("POST", "frame", {"owner"}),
    "frame_proof": ("POST", "frame", {"owner"}),
    "frame_together": ("POST", "frame", {"owner"}),
    "frame_play": ("POST", "frame", {"owner"}),
    "frame_drill": ("POST", "frame", {"owner"}),
    "frame_publish": ("POST", "frame", {"owner"}),
    "timetables": ("GET", "", SIGNED_IN),
    "import_timetable": ("GET", "", SIGNED_IN),
    "save_timetable": ("POST", "", SIGNED_IN),
    "timetable": ("GET", "timetable", {"owner"}),
    "export_timetable": ("GET", "timetable", {"owner"}),
    "timetable_shift": ("GET", "timetable", {"owner"}),
    "rename_timetable": ("POST", "timetable", {"owner"}),
    "delete_timetable": ("POST", "timetable", {"owner"}),
    "work_timetable": ("POST", "timetable", {"owner"}),
    "timetable_train": ("GET", "timetable booking", {"owner"}),
    "delete_timetable_train": ("POST", "timetable booking", {"owner"}),
    "layouts": ("GET", "", SIGNED_IN),
    "layout": ("GET", "layout", {"owner"}),
    "layout_download": ("GET", "layout", {"owner"}),
    "layout_delete": ("POST", "layout", {"owner"}),
}
# A platform's signature is the permission for these. tests/railtrainer/lti has their refusals.
SIGNED = {"lti_login", "lti_launch", "lti_enter"}
SOCKETS = {
    "": ("open_run", {"student"}),
    "demonstration/": ("open_run", {"student"}),
    "watch/": ("open_run", STAFF),
    "replay/": ("finished_run", STAFF | {"student"}),
    "seat/": ("seat_run", {"student"}),
    "places/0/": ("line", STAFF),
    "places/2/": ("line", TEACHERS),
    "places/0/replay/": ("ended_line", STAFF),
}

# Every field that a view reads or a form declares.
SOURCE = " ".join(path.read_text("utf-8") for path in ROOT.glob("railtrainer/**/*.py"))
FIELDS = sorted(
    {*re.findall(r'POST(?:\.get\(|\[)"(\w+)"', SOURCE), *re.findall(r"(\w+) = forms\.", SOURCE)}
)


@pytest.fixture
def world(cast):
    return furnish(cast)


def url_of(world, name, fill):
    things = [getattr(world, each) for each in fill.split()]
    return reverse(name, args=[getattr(thing, "pk", thing) for thing in things])


def client_for(world, role):
    return Client() if role == "anonymous" else session_of(getattr(world, role))


def route_names(resolver, prefix=""):
    for each in resolver.url_patterns:
        if isinstance(each, URLPattern):
            yield prefix + each.name
        else:
            yield from route_names(each, f"{each.namespace}:" if each.namespace else prefix)


def test_the_tables_name_every_route():
    assert set(route_names(get_resolver())) == set(ROUTES) | SIGNED
    suffixes = {path.removeprefix("ws/runs/<uuid:run_id>/") for path in routing.CONSUMERS}
    assert suffixes == {re.sub(r"\d", "<int:place>", each) for each in SOCKETS}


@pytest.mark.parametrize("role", ROLES)
@pytest.mark.slow
def test_who_may_open_each_url(world, role):
    wrong = []
    for name, (method, fill, allowed) in ROUTES.items():
        url = url_of(world, name, fill)
        # A refused POST must be refused even where the route is usually fetched.
        for verb in {method} | ({"POST"} if role not in allowed else set()):
            with transaction.atomic():
                response = client_for(world, role).generic(verb, url)
                transaction.set_rollback(True)
            to_sign_in = response.get("Location", "").startswith("/sign-in/?next=")
            if role in allowed:
                right = response.status_code in (200, 302) and not to_sign_in
            else:
                right = to_sign_in if role == "anonymous" else response.status_code in (404, 405)
            if not right:
                wrong.append((name, verb, response.status_code))
    assert wrong == []


def test_who_may_open_each_socket(connect, world):
    for suffix, (run, allowed) in SOCKETS.items():
        for role in ROLES:
            options = {"suffix": suffix, "session": client_for(world, role)}
            if role == "anonymous":
                with pytest.raises(InvalidStatus):
                    connect(getattr(world, run), **options)
                continue
            first = connect(getattr(world, run), **options).first
            wanted = "hello" if role in allowed else "not_yours"
            assert first.get("code", first["type"]) == wanted, (suffix, role)


def test_a_post_without_its_token_is_refused(world):
    client = Client(enforce_csrf_checks=True)
    client.force_login(world.owner, "django.contrib.auth.backends.ModelBackend")
    assert client.post(reverse("control", args=[world.exam.pk]), {"do": "pause"}).status_code == 403


@pytest.mark.slow
@pytest.mark.parametrize("junk", ["", "\x00", "9" * 30, "²"], ids=lambda j: repr(j[:5]))
def test_junk_in_every_field_of_every_form_never_breaks_a_page(world, junk):
    """The test client raises whatever a view does."""
    statuses = set()
    for name, (_, fill, allowed) in ROUTES.items():
        url = url_of(world, name, fill)
        role = next((each for each in ("owner", "keeper") if each in allowed), "student")
        client = client_for(world, role)
        for chosen in (FIELDS, *(FIELDS[start::3] for start in range(3))):
            with transaction.atomic():
                statuses.add(client.post(url, dict.fromkeys(chosen, junk)).status_code)
                transaction.set_rollback(True)
    assert max(statuses) < 500
