"""Questions that can be answered without knowledge: by a choice's length, or from the screen."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import fmean

from simulators.grading.attacks.advice import Advice, advise
from simulators.grading.attacks.working import Model, is_answer, work
from simulators.grading.play import Play
from simulators.grading.rubric import Question

# A choice stands out if it is longer or shorter than every other by this share, and these letters.
STANDS_OUT_BY = 0.2
STANDS_OUT_LETTERS = 6
# With fewer questions, any way of choosing gets them all right now and then.
ENOUGH_QUESTIONS = 3
ENOUGH_SEEDS = 3
BY_LENGTH = {"longest": max, "shortest": min}


def by_length(models: Sequence[Model]) -> Iterator[Advice]:
    for way, pick in BY_LENGTH.items():
        standing_out: defaultdict[str, list[bool]] = defaultdict(list)
        examples: dict[str, tuple[Model, Question]] = {}
        sweeps = []
        for model in models:
            questions = [each for each in model.play.rubric.questions if each.choices]
            right = [each for each in questions if pick(each.choices, key=len) == each.answer]
            if len(right) == len(questions) >= ENOUGH_QUESTIONS:
                sweeps.append(model)
            for each in questions:
                standing_out[each.id].append(each in right and _stands_out(each))
                if standing_out[each.id][-1]:
                    examples.setdefault(each.id, (model, each))
        for name, (model, question) in examples.items():
            if fmean(standing_out[name]) > 0.5:
                text = (
                    f"The right answer to “{question.text}” is clearly the {way} choice. "
                    "Make the choices about equally long."
                )
                yield _choosing(model, way, name, text)
        if len(sweeps) * 2 > len(models):
            text = f"A student who always takes the {way} choice gets every choice right."
            yield _choosing(sweeps[0], way, way, text)


def _stands_out(question: Question) -> bool:
    letters = len(str(question.answer))
    gap = min(abs(len(each) - letters) for each in question.choices if each != question.answer)
    return gap >= max(STANDS_OUT_LETTERS, STANDS_OUT_BY * letters)


def _choosing(model: Model, way: str, subject: str, text: str) -> Advice:
    picked = {
        each.id: {"value": BY_LENGTH[way](each.choices, key=len)}
        for each in model.play.rubric.questions
        if each.choices
    }
    actions = [
        (at_ms, action | picked.get(action["question"], {}) if is_answer(action) else action)
        for at_ms, action in model.journal
    ]
    run = work(model.play.exercise, model.play.seed, actions, model.result.ended_ms)
    return advise("choice_length", subject, text, run)


@dataclass(frozen=True)
class _Moment:
    """What an exam's screen shows just before the model answers a question, place by place."""

    model: Model
    question: Question
    places: dict[str, str]


def on_the_screen(models: Sequence[Model]) -> Iterator[Advice]:
    """A place gives an answer away if, in every variant, it states that answer and no other."""
    moments: defaultdict[str, list[_Moment]] = defaultdict(list)
    for model in (each for each in models if each.play.rubric.questions):
        for moment in _moments(model):
            moments[moment.question.id].append(moment)
    for name, each in moments.items():
        answers = {moment.question.answer for moment in each}
        first = each[0]
        # One figure that never changes would be found by chance.
        is_too_plain = len(answers) == 1 and len(_spelt(first.question.answer)) < 2
        if is_too_plain or len(each) < min(ENOUGH_SEEDS, len(models)):
            continue
        for place in first.places:
            if all(_singles_out(moment, place, answers) for moment in each):
                text = (
                    f"The answer to “{first.question.text}” can be read in {place} while the "
                    f"question is open: “{_around(first, place)}”"
                )
                yield advise("answer_shown", name, text, first.model)


def _moments(model: Model) -> Iterator[_Moment]:
    exercise = model.play.exercise
    play = Play(exercise, model.play.seed)
    for at_ms, action in model.journal:
        play.advance(at_ms)
        if is_answer(action) and (question := play.open_questions.get(action["question"])):
            places = {
                "the title": exercise.title,
                "the summary": exercise.summary or "",
                "the brief": exercise.brief,
                **{f"the panel's `{k}`": str(v) for k, v in play.core.panel().items()},
            }
            for event in play.events:
                if not event.secret and event.kind != "question_answered":
                    place = f"the log (`{event.kind}`)"
                    places[place] = f"{places.get(place, '')} {event.text}"
            yield _Moment(model, question, places)
        play.replay([(at_ms, action)], at_ms)


def _spelt(answer: str | float) -> str:
    return answer if isinstance(answer, str) else f"{answer:g}"


def _find(answer: str | float, text: str) -> re.Match[str] | None:
    whole = rf"(?<!\w)(?<!\d[.:]){re.escape(_spelt(answer))}(?!\w|[.:]\d)"
    return re.search(whole, text, re.IGNORECASE if len(_spelt(answer)) > 2 else 0)


def _singles_out(moment: _Moment, place: str, answers: set[str | float]) -> bool:
    text, right = moment.places.get(place, ""), moment.question.answer
    wrong = {*moment.question.choices} or answers
    return bool(_find(right, text)) and not any(_find(each, text) for each in wrong - {right})


def _around(moment: _Moment, place: str) -> str:
    text = " ".join(moment.places[place].split())
    found = _find(moment.question.answer, text)
    start, end = found.span() if found else (0, 0)
    return text[max(start - 40, 0) : end + 40]
