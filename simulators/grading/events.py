"""The events that an exercise adds to those of its simulator, and their words."""

from simulators.kernel.event_kinds import EventTable

EVENTS = EventTable()


def answer_text(value: str | float, unit: str) -> str:
    return f"“{value}”" if isinstance(value, str) else f"{value:g} {unit}".strip()


QUESTION_ASKED = EVENTS.add(
    "question_asked", ("question",), "Question: {asked}", needs_attention=True
)
QUESTION_ANSWERED = EVENTS.add(
    "question_answered",
    ("question", "correct"),
    lambda data: f"You answered {answer_text(data['value'], data['unit'])}.",
)
INSTRUCTOR_FAULT = EVENTS.add(
    "instructor_fault",
    ("lasts_ms",),
    lambda data: (
        f"The instructor caused a fault for {data['lasts_ms'] // 1000} s: {data['label']}."
    ),
    secret=True,
)
SEAT_HELD = EVENTS.add(
    "seat_held",
    ("by",),
    lambda data: (
        "The student is at this seat."
        if data["by"] == "student"
        else f"The {data['by']} has this seat. What is done now does not change the marks."
    ),
)
INSTRUCTOR_MESSAGE = EVENTS.add(
    "instructor_message", (), "Your instructor says: {message}", needs_attention=True
)
