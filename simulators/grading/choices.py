"""The identity of a question's choices, which lasts when their words change."""

from collections.abc import Sequence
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


def same_choices(old: Question, new: Question) -> dict[str, str]:
    """For each choice of the new wording, the old choice that it is, where that can be told.

    Choices are the same if they have the same text or the same id. Of the rest, those without
    ids are paired by their place, but a right one is never paired with a wrong one: that may be
    another statement altogether.
    """
    same = {text: text for text in new.choices if text in old.choices}
    old_ids, new_ids = _ids(old), _ids(new)
    by_id = {name: text for text, name in old_ids.items()}
    for text, name in new_ids.items():
        if text not in same and name in by_id and by_id[name] not in same.values():
            same[text] = by_id[name]
    for is_right in (True, False):
        olds = _unpaired(old, list(same.values()), is_right)
        news = _unpaired(new, list(same), is_right)
        if len(olds) == len(news):
            pairs = zip(news, olds, strict=True)
            same |= {now: was for now, was in pairs if now not in new_ids or was not in old_ids}
    return same


def _ids(question: Question) -> dict[str, str]:
    pairs = zip(question.choices, question.choice_ids, strict=False)
    return {text: name for text, name in pairs if name}


def _unpaired(question: Question, paired: Sequence[str], is_right: bool) -> list[str]:
    return [t for t in question.choices if t not in paired and question.is_right(t) == is_right]
