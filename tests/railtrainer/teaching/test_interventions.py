"""What an instructor does to an exam in progress, as its open sockets feel it."""

from datetime import timedelta

import pytest
from django.utils import timezone

from railtrainer.grades.overrides import adjust
from railtrainer.grades.progress import progress_of
from railtrainer.reports.wall import tiles
from railtrainer.runs.attempts import start_assigned
from railtrainer.runs.deadlines import refresh_deadlines
from railtrainer.runs.interventions import offers_in_assignment, send_fault, send_message
from railtrainer.runs.models import Run
from railtrainer.teaching import changes
from railtrainer.teaching.sittings import reopen
from tests.server import eventually
from tests.tabs import Tab


def lamp_out(exam, lever):
    offers = {(o.action.fault, o.action.lever): o for o in offers_in_assignment(exam)}
    return offers["lamp_out", lever].key


@pytest.fixture
def exam(server, cast):
    return cast.assign(mode="exam")


@pytest.fixture
def run(cast, exam):
    return start_assigned(student=cast.student, assignment=exam)


def test_extra_time_holds_on_a_socket_that_has_had_no_news_of_it(connect, cast, exam, run):
    Run.objects.update(started_at=timezone.now() - timedelta(seconds=596))
    refresh_deadlines(exam)
    client = connect(run)
    assert client.first["clock"]["deadline_in_ms"] <= 4000
    adjust(assignment=exam, student=cast.student, by=cast.owner, extra_s=300)
    client.watch(lambda: client.received[-1].get("clock", {}).get("deadline_in_ms", 0) > 200_000)
    assert client.act("pull", lever=2)["accepted"]


def test_a_paused_exam_takes_no_action_and_gives_the_time_back(connect, cast, exam, run):
    client = connect(run)
    client.act("pull", lever=2)
    changes.pause(assignment=exam, by=cast.owner)
    held = connect(run)
    assert held.first["clock"]["held"]
    assert held.act("pull", lever=3)["code"] == "not_allowed"
    held.send(type="ping")
    assert held.until("pong")["clock"] == held.first["clock"]

    # As if the pause had lasted an hour.
    hour = timedelta(hours=1)
    type(exam).objects.update(paused_at=exam.paused_at - hour)
    Run.objects.update(started_at=run.started_at - hour)
    changes.resume(assignment=exam, by=cast.owner)
    resumed = connect(run).first["clock"]
    assert resumed["deadline_in_ms"] == pytest.approx(
        held.first["clock"]["deadline_in_ms"], abs=20_000
    )


def test_a_message_waits_for_an_absent_student_and_is_journalled_once(connect, cast, exam, run):
    assert send_message(runs=exam.runs.all(), by=cast.owner, text="Five minutes") == 1
    client = connect(run)
    client.watch(lambda: "Five minutes" in str(client.received))
    again = connect(run)
    again.act("pull", lever=2)
    assert str(again.received).count("Five minutes") == 1
    assert run.journal.exclude(order_id=None).count() == 1


def test_the_instructor_decides_if_an_injected_fault_spoilt_a_run(connect, cast, exam, run):
    client = connect(run)
    assert send_fault(runs=exam.runs.all(), by=cast.owner, key=lamp_out(exam, 2), lasts_s=60)
    client.act("pull", lever=2)
    client.watch(lambda: client.panel["lcd_2"] == "lamp out")
    assert "caused a fault" not in str(client.received)
    client.hand_in()
    assert progress_of(cast.student, exam).state == "failed"
    tab = Tab(cast.owner, f"/classes/{cast.course.pk}/gradebook/").follow("Decide")
    assert "Give a reason" in tab.press("Do not count it").text
    tab.press("Do not count it", reason="My fault")
    logged = cast.course.audit.filter(reason="My fault").values_list("kind", flat=True)
    assert "run_not_counted" in logged
    progress = progress_of(cast.student, exam)
    assert (progress.state, progress.grade) == ("referred", None)
    assert start_assigned(student=cast.student, assignment=exam).attempt == 1


def test_the_wall_shows_progress_and_who_is_stuck(connect, exam, run):
    client = connect(run)
    client.act("pull", lever=2)
    for _ in range(3):
        client.act("pull", lever=5)
    classmate, tile = tiles(exam)
    assert classmate.label == "Not started"
    assert (tile.label, tile.done, tile.last) == ("Connected", 1, "Lever 5 is locked normal.")
    assert tile.warning.startswith("Stuck?")
    client.close()
    eventually(lambda: tiles(exam)[1].label == "Not connected")


def test_the_wall_follows_the_task_that_a_student_has_open(connect, cast):
    exam = cast.assign(mode="exam", more=[("vcd-drive-a-section", 1)])
    start_assigned(student=cast.student, assignment=exam)
    left, current = exam.runs.order_by("task")
    Run.objects.filter(pk=left.pk).update(clock_ms=60_000)
    assert tiles(exam)[1].link == f"/runs/{left.pk}/watch/"
    connect(current)
    tile = tiles(exam)[1]
    assert tile.link == f"/runs/{current.pk}/watch/"
    assert tile.last.startswith(f"{current.title}: ")


def test_watching_and_injecting_cross_processes(connect, spare_server, cast, exam, run):
    student = connect(run)
    watcher = connect(run, cast.owner, suffix="watch/", to=spare_server)
    student.act("pull", lever=2)
    watcher.watch(lambda: watcher.panel["lever_2"] == "reversed")
    assert watcher.act("pull", lever=3)["code"] == "not_allowed"
    # A released form sent the label.
    send_fault(runs=exam.runs.all(), by=cast.owner, key="Lever 3: lamp out", lasts_s=60)
    student.act("pull", lever=3)
    student.watch(lambda: student.panel["lamp_3"] is False)
    watcher.watch(lambda: watcher.panel["lamp_3"] is False)


def test_starting_an_exam_closes_a_practice_panel_that_is_already_open(connect, cast, exam):
    practice = start_assigned(student=cast.student, assignment=cast.assign())
    panel = connect(practice)
    start_assigned(student=cast.student, assignment=exam)
    assert panel.until("closed")
    for suffix in ("", "demonstration/"):
        assert connect(practice, suffix=suffix).first["type"] == "closed"


def test_ending_an_exam_marks_a_connected_run_and_reopening_lets_it_go_on(connect, cast, exam, run):
    client = connect(run)
    client.act("pull", lever=2)
    changes.end_exam(assignment=exam, by=cast.owner)
    client.watch(lambda: client.received[-1]["type"] == "finished")
    assert progress_of(cast.student, exam).grade.score == 30

    reopen(assignment=exam, student=cast.student, by=cast.owner, minutes=5)
    client = connect(run)
    assert client.panel["lever_2"] == "reversed"
    for lever in (3, 1):
        client.act("pull", lever=lever)
    client.hand_in()
    assert progress_of(cast.student, exam).grade.score == 100


def test_a_practice_panel_that_is_only_looked_at_uses_no_attempt(connect, cast):
    homework = cast.assign(attempts=1)
    connect(start_assigned(student=cast.student, assignment=homework)).hand_in()
    assert progress_of(cast.student, homework).attempts_left() == 1
