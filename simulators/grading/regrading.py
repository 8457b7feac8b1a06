"""Marking a stored run by a mended rubric, without changing what its student was asked or did."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

import msgspec

from simulators.grading.choices import right_choice
from simulators.grading.exercise import Exercise, read_exercise
from simulators.grading.moves import follow, model_moves
from simulators.grading.play import Play
from simulators.grading.remarking import Remarked, remarked
from simulators.grading.rubric import Question, Rubric
from simulators.grading.transcripts import StoredRun
from simulators.grading.variants import draw, escape_references
from simulators.kernel.errors import InputError

Document = Mapping[str, Any]
# `own_rubric`: the mended rubric is for another scenario, so the run's own one was used again.
# The other two leave the run alone. `differs`: today's core does not give the stored transcript.
# `answer`: one of the student's answers has no place in the mended rubric.
Caveat = Literal["", "own_rubric", "differs", "answer"]


@dataclass(frozen=True)
class Regrading:
    run: StoredRun
    # The exercise whose rubric is to be used.
    mended: Document
    # Whether its author means that rubric for this run, even if their scenarios differ.
    is_for_any_scenario: bool = True


@dataclass(frozen=True)
class Regraded:
    caveat: Caveat
    # The rubric for the run's copy, and its marks. A run that is left alone has neither.
    rubric: dict[str, Any] | None = None
    marks: Remarked | None = None


class _LostAnswerError(Exception):
    pass


def regraded(jobs: Sequence[Regrading]) -> list[Regraded]:
    return [_regrade(job) for job in jobs]


def _regrade(job: Regrading) -> Regraded:
    journal = job.run.journal
    try:
        rubric = _mended_rubric(job)
    except _LostAnswerError:
        return Regraded("answer")
    caveat: Caveat = "" if rubric else "own_rubric"
    if not rubric:
        pass_mark = {k: v for k, v in job.mended["rubric"].items() if k == "pass_mark"}
        rubric = {**journal.document["rubric"], **pass_mark}
    try:
        play = replace(journal, document={**journal.document, "rubric": rubric}).replayed()
    except InputError:
        return Regraded("differs")
    if job.run.differs_from(play):
        return Regraded("differs")
    if _has_lost_an_answer(job.run, play):
        return Regraded("answer")
    return Regraded(caveat, rubric, remarked(play))


def _mended_rubric(job: Regrading) -> dict[str, Any] | None:
    """The mended rubric as the run's copy should hold it, or None if it does not fit the run."""
    own, mended, seed = job.run.journal.document, job.mended, job.run.journal.seed
    grafted = {**own, "rubric": mended["rubric"]}
    try:
        asked = read_exercise(own, seed)
        is_same_job = _is_the_same_job(own, asked, mended, seed)
        if not (is_same_job or job.is_for_any_scenario):
            return None
        drawn = read_exercise(mended if is_same_job else grafted, seed).rubric or Rubric()
        questions = _as_asked(drawn.questions, (asked.rubric or Rubric()).questions)
        fitted = msgspec.structs.replace(drawn, questions=questions)
        # Runs share one copy where they can. Otherwise the rubric is written out for this seed.
        is_shared = fitted == drawn and (not is_same_job or own.get("vary") == mended.get("vary"))
        rubric = dict(mended["rubric"]) if is_shared else _written_out(fitted)
        exercise = read_exercise({**own, "rubric": rubric}, seed)
        # A rubric that was written for another scenario may ask for what cannot happen in this.
        fits = Play(exercise, seed) if is_same_job else _model_passes(exercise, seed)
    except InputError:
        return None
    return rubric if fits else None


def _written_out(rubric: Rubric) -> dict[str, Any]:
    return escape_references(msgspec.to_builtins(rubric))


def _is_the_same_job(own: Document, asked: Exercise, mended: Document, seed: int) -> bool:
    """Whether the mended exercise gives this seed the same scenario, and at most other words."""
    now = read_exercise(mended, seed)
    if (asked.scenario, asked.script, asked.seed) != (now.scenario, now.script, now.seed):
        return False
    before, after = own.get("vary", {}), mended.get("vary", {})
    return _without_words(before) == _without_words(after) and _keeps_its_place(before, after, seed)


def _without_words(node: Any) -> Any:
    if isinstance(node, dict):
        return {key: _without_words(value) for key, value in node.items()}
    if isinstance(node, list):
        return [_without_words(each) for each in node]
    return "" if isinstance(node, str) else node


def _keeps_its_place(before: dict[str, Any], after: dict[str, Any], seed: int) -> bool:
    """False if a list was put in another order, so that the seed now draws another variant."""
    was, now = draw(before, seed), draw(after, seed)
    lists = (name for name, choices in before.items() if isinstance(choices, list))
    return all(was[name] == now[name] or now[name] not in before[name] for name in lists)


def _as_asked(mended: Sequence[Question], asked: Sequence[Question]) -> list[Question]:
    """Each question keeps the choices that the student had. One that is new is left out."""
    originals = {question.id: question for question in asked}
    kept = []
    for question in mended:
        if not (original := originals.get(question.id)):
            continue
        if bool(original.choices) != bool(question.choices):
            raise _LostAnswerError
        answer = right_choice(original, question) if question.choices else question.answer
        if answer is None:
            raise _LostAnswerError
        choices = {"choices": original.choices, "choice_ids": original.choice_ids}
        kept.append(msgspec.structs.replace(question, answer=answer, **choices))
    return kept


def _model_passes(exercise: Exercise, seed: int) -> bool:
    play = Play(exercise, seed)
    follow(play, model_moves(exercise))
    return play.marked().passed


def _has_lost_an_answer(run: StoredRun, play: Play) -> bool:
    def answered(events: Sequence[Any]) -> set[object]:
        return {each.facts["question"] for each in events if each.kind == "question_answered"}

    still_asked = {question.id for question in play.rubric.questions}
    return bool(answered(run.transcript) & still_asked - answered(play.events))
