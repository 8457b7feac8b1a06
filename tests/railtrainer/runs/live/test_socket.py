"""A run's socket, on a real daphne."""

import json
import socket
from contextlib import suppress
from datetime import timedelta

import pytest
from django.utils import timezone
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from websockets.exceptions import ConnectionClosed, InvalidStatus
from websockets.frames import Frame, Opcode

from railtrainer.courses.models import Status
from railtrainer.exercises.catalogue import catalogue
from railtrainer.runs.attempts import start_assigned, start_unassigned
from railtrainer.runs.live import protocol
from railtrainer.runs.models import JournalEntry, Run
from railtrainer.teaching.people import set_status
from tests.server import eventually, manage, shared_database
from tests.sockets import session_of


@pytest.fixture
def run(server, cast):
    return start_assigned(student=cast.student, assignment=cast.assign())


@pytest.fixture
def exam(server, cast):
    return start_assigned(student=cast.student, assignment=cast.assign(mode="exam"))


def test_an_acknowledged_action_is_already_stored_and_only_changes_are_sent(connect, run):
    ack = connect(run).act("pull", lever=2)
    assert run.journal.get(seq=1).json == '{"do":"pull","lever":2}'
    assert (ack["accepted"], ack["panel"]) == (True, {"lever_2": "reversed"})


def test_a_resent_number_is_applied_once_even_on_a_new_connection(connect, run):
    connect(run).act("pull", lever=1)
    again = connect(run)
    again.send(type="act", seq=1, action={"do": "pull", "lever": 1})
    assert again.until("ack") == {"type": "ack", "seq": 1, "accepted": False, "duplicate": True}
    assert run.journal.filter(kind="action").count() == 1


def test_the_changes_add_up_to_what_a_fresh_connection_is_given(connect, run):
    first = connect(run)
    first.send(type="pace", speed=8)
    for lever in (2, 3, 1):
        first.act("pull", lever=lever)
    first.watch(lambda: "train_1_name" in first.panel)
    first.watch(lambda: "train_1_name" not in first.panel)
    assert connect(run).panel == first.panel


def test_time_stops_while_nobody_is_connected_and_leaving_undoes_nothing(connect, run):
    first = connect(run)
    first.act("pull", lever=1)
    first.close()
    left = eventually(run.journal.filter(kind="disconnected").first)
    hello = connect(run).first
    assert hello["clock"]["at_ms"] == left.at_ms
    assert [mark["id"] for mark in hello["marks"]] == ["locked"]


def test_a_silent_browser_stops_the_clock(connect, run):
    quiet = connect(run)
    quiet.go_silent()
    quiet.send(type="pace", paused=False)
    assert quiet.close_code() == protocol.Close.SILENT
    run.refresh_from_db()
    assert run.clock_ms == pytest.approx(protocol.SILENCE_S * 1000, abs=5)


def test_a_pause_stops_everything_and_outlasts_a_reload(connect, run):
    first = connect(run)
    first.act("pull", lever=2)
    first.send(type="pace", paused=True)
    first.watch(lambda: first.received[-1].get("clock", {}).get("paused"))
    assert connect(run).first["clock"] == first.received[-1]["clock"]


@pytest.mark.parametrize(
    ("text", "code", "cause"),
    [
        ("{", "malformed", "not a JSON object"),
        ("[1]", "malformed", "not a JSON object"),
        (b"\x00", "malformed", "not binary"),
        ('{"type": "\\u0000"}', "malformed", "null character"),
        ('{"type": "dance"}', "unknown", "one of: act"),
        ('{"type": "act", "seq": 0, "action": {}}', "malformed", "seq"),
        ('{"type": "pace", "speed": 1000}', "malformed", "speed"),
        ('{"type": "act", "seq": 1, "action": {"do": "fly"}}', "bad_action", "no action 'fly'"),
        ('{"type":"act","seq":1,"action":{"do":"pull","lever":"2"}}', "bad_action", "lever"),
        ('{"type":"act","seq":1,"action":{"do":"pull","lever":99}}', "out_of_range", "no lever 99"),
        ('{"type":"act","seq":1,"action":{"do":"repair"}}', "bad_action", "no action 'repair'"),
        ('{"type":"act","seq":1,"action":{"do":"instructor_fault"}}', "bad_action", "no action"),
        ('{"a":' * 50 + "1" + "}" * 50, "too_large", "nest"),
        (json.dumps({"type": "x" * 20_000}), "too_large", "16,000"),
    ],
    ids=lambda value: str(value)[:40],
)
def test_a_bad_message_gets_a_clear_error_and_the_run_goes_on(connect, run, text, code, cause):
    client = connect(run)
    client.connection.send(text)
    error = client.until("error")
    assert (error["code"], cause in error["message"]) == (code, True)
    assert client.act("pull", lever=2)["accepted"]
    assert run.journal.filter(kind="action").count() == 1


values = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats(allow_nan=False) | st.text(max_size=8),
    lambda inner: (
        st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=4), inner, max_size=3)
    ),
    max_leaves=5,
)


@pytest.mark.parametrize("shelf", catalogue().shelves, ids=lambda shelf: shelf.simulator.name)
def test_no_message_breaks_a_run(connect, cast, shelf):
    run = start_unassigned(user=cast.student, document=shelf.free_play[0].document)
    kinds = shelf.simulator.actions + shelf.simulator.instructor_actions
    actions = st.one_of(
        st.fixed_dictionaries(
            {"do": st.just(kind.__struct_config__.tag)},
            optional=dict.fromkeys(kind.__struct_encode_fields__, st.integers(-2, 300) | values),
        )
        for kind in kinds
    )
    clients = [connect(run)]

    @settings(max_examples=150, suppress_health_check=list(HealthCheck))
    @given(actions | values)
    def check(action):
        if clients[-1].seq % 60 == 59:
            clients.append(connect(run))
            clients[-1].seq = clients[-2].seq
        client = clients[-1]
        client.seq += 1
        client.send(type="act", seq=client.seq, action=action)
        reply = client.until("ack", "error", "closed")
        assert reply["type"] == "ack" or (reply["type"] == "error" and reply["message"])

    check()


def test_a_flood_is_cut_off_and_the_run_can_be_opened_again(connect, run):
    client = connect(run)
    with suppress(ConnectionClosed):
        for _ in range(2000):
            client.send(type="ping")
    assert client.close_code() == protocol.Close.TOO_FAST
    assert connect(run).act("pull", lever=2)["accepted"]


def test_a_full_journal_refuses_more_but_can_be_handed_in(connect, run):
    JournalEntry.objects.bulk_create(
        JournalEntry(run=run, kind="hint", at_ms=0) for _ in range(protocol.MOST_JOURNAL_ENTRIES)
    )
    client = connect(run)
    assert client.act("pull", lever=2)["code"] == "journal_full"
    assert client.hand_in()["ending"] == "handed_in"


def test_one_user_may_have_only_so_many_sockets_in_a_process(connect, new_server, run):
    server = new_server("--workers", "1")
    codes = [
        connect(run, suffix="demonstration/", to=server).first.get("code")
        for _ in range(protocol.MOST_SOCKETS_A_USER + 1)
    ]
    assert codes == [None] * protocol.MOST_SOCKETS_A_USER + ["not_now"]


def test_a_client_that_never_reads_is_dropped(connect, server, cast):
    levers = [{"number": n, "description": "x" * 200} for n in range(1, 251)]
    document = catalogue().exercises["lever-frame-straight-route"].document
    document = document | {"scenario": {"frame": {"levers": levers}}}
    run = start_unassigned(user=cast.student, document=document)
    cookie = session_of(cast.student).cookies["sessionid"].value
    seek = b'{"type":"seek","at_ms":0}'
    frame = bytes([0x81, 0x80 | len(seek), 0, 0, 0, 0]) + seek
    with socket.socket() as deaf:
        deaf.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 2048)
        deaf.connect(("127.0.0.1", server.port))
        deaf.sendall(
            f"GET /ws/runs/{run.pk}/demonstration/ HTTP/1.1\r\nHost: 127.0.0.1:{server.port}\r\n"
            f"Origin: {server.url}\r\nCookie: sessionid={cookie}\r\nUpgrade: websocket\r\n"
            "Connection: Upgrade\r\nSec-WebSocket-Version: 13\r\n"
            "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n\r\n".encode()
        )
        assert deaf.recv(12) == b"HTTP/1.1 101"

        def is_dropped():
            try:
                deaf.sendall(frame)
            except OSError:
                return True

        # Twenty a second is within the rate limit, so only the unread replies can end it.
        eventually(is_dropped, seconds=90)
    assert connect(run).act("pull", lever=2)["accepted"]


def test_a_newer_tab_takes_over_and_the_older_is_told(connect, run):
    older = connect(run)
    assert connect(run).act("pull", lever=2)["accepted"]
    assert older.close_code() == protocol.Close.SUPERSEDED


def test_a_tab_on_another_process_cannot_write_once_it_is_superseded(connect, spare_server, run):
    older = connect(run, to=spare_server)
    newer = connect(run)
    with suppress(ConnectionClosed):
        assert older.act("pull", lever=5)["type"] == "closed"
    assert newer.act("pull", lever=2)["accepted"]
    assert run.journal.filter(kind="action").count() == 1


def test_nothing_can_be_done_after_hand_in(connect, exam):
    connect(exam).hand_in()
    assert connect(exam).first["type"] == "finished"


@pytest.mark.parametrize("origin", ["http://127.0.0.1:1", "http://example.org", "null"])
def test_a_socket_from_another_origin_is_refused(connect, run, origin):
    with pytest.raises(InvalidStatus):
        connect(run, origin=origin)


@pytest.mark.parametrize("how", ["signing out", "removal", "deactivation"])
def test_a_socket_is_closed_when_its_user_loses_access(connect, cast, run, how):
    session = session_of(cast.student)
    client = connect(run, session=session)
    if how == "signing out":
        session.post("/sign-out/")
    elif how == "removal":
        set_status(place=cast.student.memberships.get(), status=Status.REMOVED, by=cast.owner)
    else:
        assert manage("deactivate", "Student", **shared_database()).returncode == 0
    with suppress(ConnectionClosed):
        client.act("pull", lever=2)
    assert client.close_code() == protocol.Close.SUPERSEDED
    assert not run.journal.filter(kind="action").exists()
    with suppress(InvalidStatus):
        assert connect(run, session=session).first["code"] == "not_yours"


@pytest.mark.parametrize(
    "message", [{"type": "hint"}, {"type": "pace", "paused": True}, {"type": "pace", "speed": 2}]
)
def test_an_exam_gives_no_help(connect, exam, message):
    client = connect(exam)
    client.send(**message)
    assert client.until("error")["code"] == "not_allowed"
    assert connect(exam, suffix="demonstration/").first["code"] == "not_yours"


def test_a_connected_exam_ends_at_its_deadline_with_what_was_done(connect, exam):
    first = connect(exam)
    first.act("pull", lever=2)
    Run.objects.update(deadline=timezone.now() + timedelta(seconds=1))
    assert connect(exam).until("finished")["ending"] == "deadline"
    assert Run.objects.get().score == 30


def test_the_server_marks_an_exam_whose_student_never_comes_back(connect, exam):
    client = connect(exam)
    for lever in (3, 2, 1):
        client.act("pull", lever=lever)
    client.close()
    Run.objects.update(deadline=timezone.now() - timedelta(minutes=1))
    marked = eventually(Run.objects.filter(ending="deadline").first)
    assert (marked.score, marked.passed) == (100, True)


def test_leaving_while_a_reply_is_on_its_way_does_not_end_the_exam(connect, exam):
    # Sent as one, so that the socket is already closing when the ping is answered.
    frames = [Frame(Opcode.TEXT, b'{"type": "ping"}'), Frame(Opcode.CLOSE, b"")]
    for _ in range(5):
        connection = connect(exam).connection
        connection.socket.sendall(b"".join(each.serialize(mask=True) for each in frames))
        eventually(Run.objects.filter(seen_at=None).exists)
    assert connect(exam).act("pull", lever=2)["accepted"]
