"""A stored run is marked by a mended rubric, and never loses what its student did."""

import json
from dataclasses import replace

import msgspec
import pytest

from railtrainer.exercises.catalogue import catalogue
from simulators.grading.attacks.working import work_by
from simulators.grading.exercise import read_exercise
from simulators.grading.regrading import Regrading, regraded
from simulators.grading.remarking import Journal
from simulators.grading.transcripts import StoredRun
from simulators.kernel.errors import InputError
from tests.simulators.grading.exercises import answer, document, journal, question, solution, step


def stored(exercise, actions, until_ms=20_000, seed=0, edit=lambda events: events):
    kept = Journal(exercise, seed, True, actions, until_ms)
    play = kept.replayed()
    return StoredRun(kept, json.dumps(edit(msgspec.to_builtins(play.events))), play.now_ms)


def regrade(run, mended, **options):
    (outcome,) = regraded([Regrading(run, mended, **options)])
    return outcome


def score(outcome):
    assert outcome.caveat == ""
    return outcome.marks.summary.score


def chose(value, asked):
    return stored(document(questions=[asked]), journal([(5, answer(value))]))


def with_ids(**texts):
    return [{"id": name, "text": text} for name, text in texts.items()]


@pytest.mark.parametrize(
    "mended",
    [
        question(choices=["crimson", "blue", "pink"], answer="crimson"),
        question(choices=["rose", "navy", "crimson"], answer="crimson"),
        question(choices=["pink", "red"]),
        question(choices=["red", "blue", "pink", "grey"]),
        question(choices=with_ids(a="crimson", b="navy"), answer="a"),
        question(at_s=15),
    ],
    ids=["reworded", "all reworded", "one removed", "one added", "given ids", "asked later"],
)
@pytest.mark.parametrize(("value", "wanted"), [("red", 100), ("blue", 0)])
def test_an_answer_keeps_its_worth_when_its_question_is_edited(mended, value, wanted):
    outcome = regrade(chose(value, question()), document(questions=[mended]))
    assert score(outcome) == wanted
    assert f"You answered “{value}”." in outcome.marks.result_json


@pytest.mark.parametrize(("value", "wanted"), [("red", 0), ("blue", 100)])
def test_a_corrected_key_changes_who_is_right(value, wanted):
    mended = document(questions=[question(answer="blue")])
    assert score(regrade(chose(value, question()), mended)) == wanted


@pytest.mark.parametrize(("value", "wanted"), [("red", 0), ("blue", 100)])
def test_with_ids_the_words_and_the_key_can_change_at_once(value, wanted):
    asked = question(choices=with_ids(a="red", b="blue"), answer="a")
    mended = question(choices=with_ids(b="navy", a="crimson"), answer="b")
    assert score(regrade(chose(value, asked), document(questions=[mended]))) == wanted


@pytest.mark.parametrize(
    ("asked", "mended"),
    [
        (question(), question(choices=["red", "navy", "pink"], answer="navy")),
        (question(), question(choices=[], answer=3)),
        (
            question(choices=with_ids(a="red", b="blue")),
            question(choices=with_ids(c="grey", b="blue"), answer="c"),
        ),
    ],
)
def test_a_run_whose_answer_cannot_be_matched_is_left_alone(asked, mended):
    outcome = regrade(chose("blue", asked), document(questions=[mended]))
    assert (outcome.caveat, outcome.marks) == ("answer", None)


def test_a_run_that_would_now_end_before_its_answer_is_left_alone():
    exercise = document(steps=[step("a", 2)], questions=[question()])
    run = stored(exercise, journal([(1, 2), (5, answer("red"))]))
    assert regrade(run, document(**exercise["rubric"], ends_after="a")).caveat == "answer"


def test_a_second_regrade_still_finds_the_answer():
    run = chose("red", question())
    for word in ("crimson", "scarlet"):
        outcome = regrade(run, document(questions=[question(choices=[word, "x"], answer=word)]))
        copy = {**run.journal.document, "rubric": outcome.rubric}
        run = stored(copy, run.journal.actions)
        assert score(outcome) == run.journal.replayed().result().score == 100


def test_a_question_that_the_student_never_had_costs_nothing():
    mended = document(questions=[question(), question("new")])
    assert score(regrade(chose("red", question()), mended)) == 100


def test_a_new_question_does_not_take_out_those_after_it():
    mended = document(steps=[step("a", 2)], questions=[question("new"), question()])
    assert score(regrade(chose("red", question()), mended)) == 50


@pytest.mark.parametrize(("value", "wanted"), [(4, 0), (5, 100)])
def test_a_corrected_number_changes_who_is_right(value, wanted):
    mended = document(questions=[question(choices=[], answer=5)])
    assert score(regrade(chose(value, question(choices=[], answer=4)), mended)) == wanted


def test_two_choices_cannot_have_one_id():
    choices = [*with_ids(a="red"), *with_ids(a="blue")]
    with pytest.raises(InputError, match="same id"):
        read_exercise(document(questions=[question(choices=choices)]), 0)


def varied(*colours):
    asked = question(text="${c.clue}?", choices=[c for _, c in colours], answer="${c.colour}")
    vary = {"c": [{"clue": clue, "colour": colour} for clue, colour in colours]}
    return document(questions=[asked]) | {"vary": vary, "solution": solution(answer())}


def model_run(exercise, seed):
    drawn = read_exercise(exercise, seed)
    model = work_by(drawn, seed, drawn.solution)
    return stored(exercise, model.journal, model.play.now_ms, seed)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(
    "mended",
    [varied(("Blood", "crimson"), ("Sky", "azure")), varied(("Sky", "blue"), ("Blood", "red"))],
    ids=["reworded", "reordered"],
)
def test_an_answer_keeps_its_worth_when_the_variants_are_edited(mended, seed):
    assert score(regrade(model_run(varied(("Blood", "red"), ("Sky", "blue")), seed), mended)) == 100


def reworded(node, texts):
    if isinstance(node, dict):
        return {key: reworded(value, texts) for key, value in node.items()}
    if isinstance(node, list):
        return [reworded(each, texts) for each in node]
    return f"{node} indeed" if isinstance(node, str) and node in texts else node


@pytest.mark.parametrize("entry", catalogue().graded(), ids=lambda entry: entry.id)
def test_rewording_every_choice_of_a_built_in_exercise_costs_nothing(entry):
    rubric = entry.document["rubric"]
    questions = [
        each | {key: reworded(each[key], each["choices"]) for key in ("choices", "answer")}
        if each.get("answer") in each.get("choices", ())
        else each
        for each in rubric.get("questions", [])
    ]
    mended = entry.document | {"rubric": rubric | {"questions": questions}}
    assert score(regrade(model_run(entry.document, 1), mended)) == 100


PULL_2 = document(steps=[step("a", 2)]) | {"solution": solution(2)}
ELSEWHERE = {"scenario": {"reversed": [3]}}
PULL_DRAWN = {"do": "pull", "lever": "${v.lever}"}


@pytest.mark.parametrize("steps", [[step("a", 5)], [step("a", "${new}")]])
def test_a_rubric_for_another_scenario_is_not_used_if_the_runs_model_fails_it(steps):
    mended = document(steps=steps, pass_mark=55) | ELSEWHERE | {"vary": {"new": [2]}}
    outcome = regrade(model_run(PULL_2, 0), mended)
    assert (outcome.caveat, outcome.marks.summary.score) == ("own_rubric", 100)
    assert outcome.marks.summary.pass_mark == 55


def test_a_rubric_for_another_scenario_is_used_only_if_its_author_means_it():
    mended = document(steps=[step("a", 2, 90), step("b", 5, 10)]) | ELSEWHERE
    assert score(regrade(model_run(PULL_2, 0), mended)) == 90
    assert regrade(model_run(PULL_2, 0), mended, is_for_any_scenario=False).caveat == "own_rubric"


def pulling(*levers, points=50):
    exercise = document(steps=[step("a", "${v.lever}", points), step("b", 5, 50)])
    vary = {"v": [{"lever": lever} for lever in levers]}
    return exercise | {"vary": vary, "solution": [{"action": PULL_DRAWN}]}


@pytest.mark.parametrize("more", [{}, ELSEWHERE], ids=["the same job", "another scenario"])
@pytest.mark.parametrize("seed", range(4))
def test_runs_of_every_variant_share_one_mended_rubric(seed, more):
    mended = pulling(2, 3, points=450) | more
    outcome = regrade(model_run(pulling(2, 3), seed), mended)
    assert (score(outcome), outcome.rubric) == (90, mended["rubric"])


@pytest.mark.parametrize("seed", range(4))
def test_a_run_is_marked_on_its_own_variant_when_the_variants_numbers_have_changed(seed):
    assert score(regrade(model_run(pulling(2, 3), seed), pulling(4, 6, points=450))) == 90


@pytest.mark.parametrize("seed", range(4))
def test_new_words_in_the_variants_reach_the_marks(seed):
    def worded(*texts):
        return PULL_2 | document(steps=[step("a", 2, text="${t}")]) | {"vary": {"t": list(texts)}}

    outcome = regrade(model_run(worded("Old 1", "Old 2"), seed), worded("New 1", "New 2"))
    assert "New" in outcome.marks.result_json


def test_a_run_whose_frame_has_gone_is_left_alone():
    run = stored(PULL_2, [])
    gone = replace(run.journal, document=PULL_2 | {"scenario": {"frame": "gone"}})
    assert regrade(replace(run, journal=gone), PULL_2).caveat == "differs"


def changed_first(**fields):
    return lambda events: [events[0] | fields, *events[1:]]


@pytest.mark.parametrize(
    "edit",
    [
        changed_first(at_ms=1001),
        changed_first(facts={"lever": 3}),
        changed_first(kind="refused"),
        lambda events: events[:-1],
        lambda events: [*events, {"at_ms": 20_000, "kind": "collision", "text": "Crash"}],
    ],
    ids=["time", "fact", "kind", "one more now", "one fewer now"],
)
def test_a_run_that_todays_core_does_not_give_is_left_alone(edit):
    outcome = regrade(stored(PULL_2, journal([(1, 2)]), edit=edit), PULL_2)
    assert (outcome.caveat, outcome.marks) == ("differs", None)


@pytest.mark.parametrize(
    "edit",
    [
        changed_first(text="Other words"),
        changed_first(facts={"lever": 2}),
        lambda events: [each for each in events if not each.get("secret")],
    ],
    ids=["words", "a new fact", "a new secret event"],
)
def test_a_core_that_only_says_more_gives_the_same_run(edit):
    actions = journal([(1, 2), (2, {"do": "lift_catch", "lever": 3})])
    assert score(regrade(stored(PULL_2, actions, edit=edit), PULL_2)) == 100


def test_a_rubric_may_end_a_run_sooner_and_a_later_one_may_undo_that():
    actions = journal([(1, 2), (5, 3)])
    sooner = document(steps=[step("a", 2)], ends_after="a")
    assert regrade(stored(PULL_2, actions), sooner).marks.summary.ended_ms == 1000
    assert regrade(stored(sooner, actions), PULL_2).marks.summary.ended_ms == 20_000
