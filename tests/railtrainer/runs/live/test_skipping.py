from railtrainer.runs.attempts import start_assigned


def test_a_skip_in_an_exam_is_saved_and_costs_none_of_the_exams_time(connect, cast):
    run = start_assigned(student=cast.student, assignment=cast.assign("station-first-turn", "exam"))
    client = connect(run)
    assert client.first["can_skip"]
    client.send(type="skip")
    client.send(type="skip")
    first, second = client.until("update"), client.until("update")
    assert first["clock"]["at_ms"] > 1000
    assert first["clock"]["deadline_in_ms"] > client.first["clock"]["deadline_in_ms"] - 20_000
    assert not first["clock"]["paused"]
    assert "log" not in second
    assert "needs_attention" not in str(client.received)
    assert connect(run).first["clock"]["at_ms"] >= first["clock"]["at_ms"]


def test_a_driver_cannot_skip(connect, cast):
    exam = cast.assign("vcd-drive-a-section", "exam")
    client = connect(start_assigned(student=cast.student, assignment=exam))
    client.send(type="skip")
    assert (client.first["can_skip"], client.until("error")["code"]) == (False, "not_allowed")
