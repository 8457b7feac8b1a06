"""The identity of a question's choices, which lasts when their words change."""

from typing import Any

from simulators.grading.rubric import Question, Text
from simulators.kernel.errors import convert
from simulators.kernel.events import Name, Schema


class Choice(Schema, frozen=True):
    """A choice as a file may give it, in place of plain text."""

    id: Name
    text: Text


def separate_choice_ids(rubric: Any) -> None:
    """Change a drawn rubric in place, so that each question has `choices` and `choice_ids`.

    An `answer` may be a choice's id or its text. It becomes the text.
    """
    questions = rubric.get("questions") if isinstance(rubric, dict) else None
    for question in questions if isinstance(questions, list) else ():
        given = question.get("choices") if isinstance(question, dict) else None
        if not isinstance(given, list) or not any(isinstance(each, dict) for each in given):
            continue
        choices: list[Choice | str] = convert(
            given, list[Choice | str], f"The choices of `{question.get('id')}`"
        )
        texts = [each if isinstance(each, str) else each.text for each in choices]
        ids = ["" if isinstance(each, str) else each.id for each in choices]
        answer = question.get("answer")
        if answer and answer in ids and answer not in texts:
            question["answer"] = texts[ids.index(answer)]
        question |= {"choices": texts, "choice_ids": ids}


def right_choice(old: Question, new: Question) -> str | None:
    """The old choice that is the right one by the new wording, or None if that cannot be told.

    A choice is known by its text, and then by its id. Without ids, a right choice whose words are
    gone is taken to have been reworded into the new right one.
    """
    answer = str(new.answer)
    if answer in old.choices:
        return answer
    old_texts, new_texts = _texts_by_id(old), _texts_by_id(new)
    name = next((name for name, text in new_texts.items() if text == answer), None)
    if name and old_texts:
        return old_texts.get(name)
    return None if old.answer in new.choices else str(old.answer)


def _texts_by_id(question: Question) -> dict[str, str]:
    pairs = zip(question.choice_ids, question.choices, strict=False)
    return {name: text for name, text in pairs if name}
