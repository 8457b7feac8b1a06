"""Small exercises on the lever frame, written for one test each."""

from simulators.grading.exercise import read_exercise
from simulators.grading.play import Play


def step(name, lever, points=50, **more):
    on = {"event": "lever_moved", "lever": lever}
    return {"id": name, "text": name, "on": on, "points": points, **more}


def question(name="q", **more):
    usual = {"choices": ["red", "blue", "pink"], "answer": "red", "explanation": "e", "points": 50}
    return {"id": name, "text": f"{name}?", **usual, **more}


def document(**rubric):
    basics = {"format": 1, "id": "t", "simulator": "lever_frame", "title": "T", "brief": "B"}
    return basics | {"scenario": {}, "time_limit_s": 100, "rubric": rubric}


def action(move):
    """An action, or a lever to pull (if negative, to put back)."""
    if not isinstance(move, int):
        return move
    return {"do": "pull" if move > 0 else "replace", "lever": abs(move)}


def answer(value=None, name="q"):
    return {"do": "answer", "question": name} | ({} if value is None else {"value": value})


def solution(*moves):
    return [{"action": action(move)} for move in moves]


def journal(moves):
    return [(round(at_s * 1000), action(move)) for at_s, move in moves]


def played(exercise, *moves, until_s=90):
    """A move is a time in seconds, and an action."""
    play = Play(read_exercise(exercise, 0), 0)
    play.replay(journal(moves), until_s * 1000)
    return play


def marked(rubric, *moves, until_s=90):
    return played(document(**rubric), *moves, until_s=until_s).result()


def reasons(result):
    return [mark.reason for mark in result.marks if not mark.good]
