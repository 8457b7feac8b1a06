"""The identity of a question's choices, which lasts when their words change."""

from typing import Any

from simulators.grading.rubric import Question, Text
from simulators.kernel.errors import convert
from simulators.kernel.events import Name, Schema


class Choice(Schema, frozen=True):
    """A choice as a file may give it, in place of plain text."""

    id: Name
    text: Text


def with_choice_ids(rubric: Any) -> Any:
    """A drawn rubric, in which each question has `choices` as text and `choice_ids` beside them.

    An `answer` may be a choice's id or its text. It becomes the text.
    """
    if not isinstance(rubric, dict) or not isinstance(rubric.get("questions"), list):
        return rubric
    return rubric | {"questions": [_with_ids(question) for question in rubric["questions"]]}


def _with_ids(question: Any) -> Any:
    given = question.get("choices") if isinstance(question, dict) else None
    if not isinstance(given, list) or not any(isinstance(each, dict) for each in given):
        return question
    what = f"The choices of `{question.get('id')}`"
    choices: list[Choice | str] = convert(given, list[Choice | str], what)
    texts = [each if isinstance(each, str) else each.text for each in choices]
    ids = ["" if isinstance(each, str) else each.id for each in choices]
    answer = question.get("answer")
    if answer and answer in ids and answer not in texts:
        answer = texts[ids.index(answer)]
    return question | {"choices": texts, "choice_ids": ids, "answer": answer}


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
