"""All that an exam's browser receives, searched for anything that would give the answers away."""

import html
import json
import re

import pytest

from railtrainer.exercises.catalogue import catalogue
from railtrainer.runs.attempts import start_assigned
from railtrainer.runs.models import Run
from simulators.grading.exercise import read_exercise
from simulators.grading.solution import solve
from simulators.kernel.core import plain
from tests.sockets import session_of
from tests.world import work

FORBIDDEN_KEYS = {"marks", "progress", "why", "advice", "rubric", "solution", "seed", "facts"}


@pytest.mark.parametrize("entry", catalogue().graded(), ids=lambda entry: entry.id)
def test_an_exams_browser_gets_no_answers(connect, cast, entry):
    exam = cast.assign(entry.id, mode="exam", hides_results=True)
    run = start_assigned(student=cast.student, assignment=exam)
    exercise = read_exercise(run.document, run.seed)
    solved, moves = solve(exercise, run.seed)
    session = session_of(cast.student)
    pages = [session.get(f"/runs/{run.pk}/").text]
    sockets = [connect(run)]

    # All but the answers are done, so that the questions are open and nothing of them is typed.
    done = [m for m in moves if m.action and m.action["do"] != "answer"][:-1]
    for seq, move in enumerate(done, 1):
        run.journal.create(kind="action", at_ms=move.at_ms, seq=seq, json=json.dumps(move.action))
    sockets[0].close()
    Run.objects.update(epoch=100, clock_ms=done[-1].at_ms if done else 0)
    sockets.append(connect(run))
    if sockets[-1].first["type"] == "hello":
        sockets[-1].send(type="check")
        sockets[-1].until("check")
        action = solved.core.controls()[0]
        sockets[-1].act(**plain(action))
    work(run)
    for path in ("debrief", "replay", "demonstration"):
        pages.append(session.get(f"/runs/{run.pk}/{path}/", follow=True).text)
    pages += [session.get(path).text for path in ("/", f"/assignments/{exam.pk}/")]
    sockets.append(connect(run, suffix="replay/"))

    messages = [message for socket in sockets for message in socket.received]
    assert not {key for message in messages for key in message} & FORBIDDEN_KEYS
    lines = [line for message in messages for line in message.get("log", [])]
    assert not {key for line in lines for key in line} & FORBIDDEN_KEYS
    asked = [each for message in messages for each in message.get("questions", [])]
    assert all(each.keys() == {"id", "text", "choices", "unit"} for each in asked)

    rubric = exercise.rubric
    secrets = [str(run.seed), *(each.explanation for each in rubric.questions)]
    secrets += [step.hint for step in rubric.steps] + [move.say for move in moves]
    secrets += [*exercise.method.splitlines(), rubric.tests or ""]
    secrets += [event.text for event in solved.events if event.secret]
    public = exercise.brief + " ".join(event.text for event in solved.events if not event.secret)
    received = " ".join([*map(html.unescape, pages), json.dumps(messages, ensure_ascii=False)])
    assert [s for s in secrets if len(s) > 9 and s in received and s not in public] == []
    assert not any(re.search(r"Passed|Not passed|data-score", page) for page in pages)
