"""Several people at one line, over real sockets."""

import msgspec
import pytest
from django.urls import reverse

from railtrainer.runs.interventions import send_message
from railtrainer.runs.journal import rebuild
from railtrainer.runs.live.protocol import Close
from railtrainer.runs.models import Ending, Run
from railtrainer.runs.shared_endings import finish_shared
from railtrainer.runs.shared_runs import start_lines
from tests.lines import one_train_line, seated
from tests.server import eventually
from tests.sockets import session_of


@pytest.fixture
def sit(connect):
    def sit(run, **options):
        return connect(run, suffix="seat/", **options)

    return sit


def until(check, *sockets):
    """Read the messages of all these sockets until the check holds."""

    def read_all():
        for each in sockets:
            each.send(type="ping")
            each.until("pong")
        return check()

    eventually(read_all, seconds=40)


def is_running(socket):
    clock = next(each["clock"] for each in reversed(socket.received) if "clock" in each)
    return not clock["paused"] and not clock.get("held")


def log_of(socket):
    return [line["text"] for message in socket.received for line in message.get("log", [])]


def begun(sit, runs, **options):
    sockets = [sit(run, **options) for run in runs]
    until(lambda: all(map(is_running, sockets)), *sockets)
    return sockets


def test_a_line_waits_until_it_is_full_and_each_student_has_only_their_own_box(sit, cast):
    _, runs = seated(cast)
    birley = sit(runs[0])
    assert "when it is full" in birley.first["clock"]["why"]
    assert birley.act("pull", lever=2)["code"] == "not_allowed"
    cawood, denby = begun(sit, runs[1:])
    names = [each.first["drawing"]["name"] for each in (birley, cawood, denby)]
    assert names == ["Birley", "Cawood", "Denby"]

    assert birley.act("pull", lever=2)["accepted"]
    assert birley.act("ring", side="right", code="16")["accepted"]
    until(lambda: cawood.panel["left_to_answer"] == "16", birley, cawood, denby)
    assert (cawood.panel["lever_2"], denby.panel["left_heard"]) == ("normal", "")
    assert "Birley rings 16." in log_of(cawood)
    assert not any("Birley" in text or "Lever" in text for text in log_of(denby))
    refused = cawood.act("pull", lever=3)
    assert (refused["accepted"], refused["why"]) == (False, "It is freed by Line Clear from Denby.")


def test_each_action_is_in_the_one_journal_with_its_actor_before_it_is_acknowledged(sit, cast):
    shared, runs = seated(cast)
    sockets = begun(sit, runs)
    for run, socket in zip(runs, sockets, strict=True):
        socket.act("pull", lever=8)
        row = shared.run.journal.filter(kind="action").last()
        assert (row.actor_id, row.accepted) == (run.user_id, True)
        assert msgspec.json.decode(row.json)["seat"] == run.shared_as
    assert not any(run.journal.filter(kind="action").exists() for run in runs)

    birley = sit(runs[0])
    assert sockets[0].close_code() == Close.SUPERSEDED
    birley.send(type="act", seq=1, action={"do": "replace", "lever": 8})
    assert (birley.until("ack")["duplicate"], birley.panel["lever_8"]) == (True, "reversed")


def test_a_student_can_do_nothing_but_work_their_own_box(sit, connect, cast):
    _, runs = seated(cast)
    birley, *_ = begun(sit, runs)
    elsewhere = {"seat": "Cawood", "by": "student", "action": {"do": "pull", "lever": 2}}
    assert birley.act("at_seat", **elsewhere)["code"] == "bad_action"
    assert birley.act("send_train")["code"] == "bad_action"
    assert birley.act("instructor_message", text="Hello")["code"] == "bad_action"
    assert birley.act("pull", lever=99)["code"] == "out_of_range"
    for message in ({"type": "pace", "paused": True}, {"type": "skip"}):
        birley.send(**message)
        assert birley.until("error")["code"] == "not_allowed"
    assert connect(runs[0]).first["code"] == "not_yours"
    assert birley.act("pull", lever=2)["accepted"]


def test_the_computer_and_the_instructor_take_a_seat_and_hand_it_back(sit, connect, cast):
    shared, runs = seated(cast, 1)
    overview = connect(shared, cast.owner, suffix="places/0/")
    birley = sit(runs[0])
    start_lines(lines=[shared], by=cast.owner)

    def holder_is(holder, *others):
        until(lambda: overview.panel["box_1_holder"] == holder, overview, *others)

    until(lambda: is_running(birley), overview, birley)
    holder_is("student", birley)
    taken = connect(shared, cast.owner, suffix="places/2/")
    assert taken.act("pull", lever=8)["accepted"]
    assert (
        birley.act("replace", lever=8)["message"] == "The instructor is working here at the moment."
    )
    taken.close()
    holder_is("student", birley)
    assert birley.act("replace", lever=8)["accepted"]

    birley.close()
    holder_is("computer")
    overview.send(type="pace", speed=8)
    until(lambda: overview.panel["section_0_down"] == "line_clear", overview)
    assert sit(runs[0]).panel["left_handle"] != "normal"
    holder_is("student")


def test_the_instructor_sends_trains_faults_and_messages(sit, connect, cast):
    shared, runs = seated(cast)
    birley, *others = begun(sit, runs)
    overview = connect(shared, cast.owner, suffix="places/0/")
    watching = connect(runs[0], cast.owner, suffix="watch/")
    assert overview.act("send_train", direction="up", train_class=6)["accepted"]
    assert overview.act("inject", fault="obstruction", box="Birley", line="up")["accepted"]
    assert overview.act("pull", lever=2)["code"] == "out_of_range"
    send_message(runs=Run.objects.filter(pk=runs[0].pk), by=cast.owner, text="Look up")
    everyone = (birley, overview, watching, *others)
    until(lambda: "Your instructor says: Look up" in log_of(birley), *everyone)
    until(lambda: watching.panel["obstructed"] == "up", *everyone)
    assert "6Z01 up" in birley.panel["train_list"]
    assert not any("Look up" in text for text in log_of(others[0]))


def test_ending_the_line_marks_each_seat_on_a_journal_of_its_own(sit, connect, cast):
    shared, runs = seated(cast, exercise_id=one_train_line(cast))
    birley, cawood, denby = sockets = begun(sit, runs)
    for code in ("1", "3-1"):
        until(lambda code=code: birley.panel["left_to_answer"] == code, *sockets)
        birley.act("ring", side="left", code=code)
    cawood.act("pull", lever=8)
    denby.act("ring", side="left", code="3-5")
    assert denby.hand_in()["ending"] == Ending.HANDED_IN
    finish_shared(line=shared.run, ending=Ending.STOPPED)
    assert birley.until("finished")["url"] == reverse("debrief", args=[runs[0].pk])

    for run in runs:
        run.refresh_from_db()
        again = rebuild(run)
        assert msgspec.to_builtins(again.result()) == run.result
        assert msgspec.json.decode(msgspec.json.encode(again.events)) == run.transcript
    # Birley and Cawood had too little to do. Denby chose to leave, and so gave up the rest.
    assert [(run.score, run.is_void) for run in runs] == [(100, True), (0, True), (0, False)]
    debrief = session_of(cast.student).get(reverse("debrief", args=[runs[0].pk])).text
    assert "Less than half of the exercise" in debrief
    assert "did not get the chance" in debrief

    assert connect(runs[0], suffix="replay/").first["drawing"]["name"] == "Birley"
    replay = connect(shared, cast.owner, suffix="places/3/replay/")
    replay.send(type="seek", at_ms=10**9)
    assert replay.until("hello")["panel"]["lever_8"] == "reversed"
    assert connect(shared, cast.owner, suffix="places/0/replay/").first["drawing"]["is_overview"]


def test_seats_on_two_servers_share_a_line_and_outlive_its_writer(sit, spare_server, cast):
    shared, runs = seated(cast)
    birley = sit(runs[0], to=spare_server)
    cawood, denby = begun(sit, runs[1:])
    assert cawood.act("ring", side="left", code="16")["accepted"]
    until(lambda: birley.panel["right_to_answer"] == "16", birley, cawood, denby)
    assert birley.act("ring", side="right", code="16")["accepted"]
    assert birley.act("pull", lever=8)["accepted"]
    until(lambda: cawood.panel["left_awaiting"] == "", birley, cawood, denby)
    epoch = Run.objects.get(pk=shared.pk).epoch

    spare_server.kill()
    cawood.send(type="act", seq=2, action={"do": "pull", "lever": 2})
    until(lambda: cawood.panel["lever_2"] == "reversed", cawood, denby)
    assert Run.objects.get(pk=shared.pk).epoch == epoch + 1
    assert [each["seq"] for each in cawood.received if each["type"] == "ack"] == [1, 2]
    back = sit(runs[0])
    assert (back.panel["lever_8"], back.first["last_seq"]) == ("reversed", 2)
    until(lambda: is_running(back), back, cawood, denby)
    assert not any("computer" in text for text in log_of(back))
    spare_server.start()


def test_the_computer_takes_the_seat_of_a_process_that_has_died(sit, connect, spare_server, cast):
    shared, runs = seated(cast, 1)
    overview = connect(shared, cast.owner, suffix="places/0/")
    birley = sit(runs[0], to=spare_server)
    until(lambda: overview.panel["box_1_holder"] == "student", overview, birley)
    spare_server.kill()
    until(lambda: overview.panel["box_1_holder"] == "computer", overview)
    spare_server.start()
