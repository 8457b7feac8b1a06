"""The whole exercise editor: which forms it has, and the document that they give."""

import secrets
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import msgspec.inspect
from django.forms import BoundField
from django.http import QueryDict
from msgspec import Struct

from railtrainer.accounts.models import User
from railtrainer.authoring.document_forms import PartForm, Slot, leaf_slots, line_of
from railtrainer.authoring.solution_forms import SolutionForms
from railtrainer.exercises.catalogue import catalogue
from simulators.grading.consistency import RUN_EVENTS
from simulators.grading.play import Answer
from simulators.registry import simulator_named

TITLES = {
    "steps": "Expected steps",
    "questions": "Questions",
    "goals": "Goals that must hold at the end",
    "deductions": "Deductions",
    "critical": "More safety-critical errors",
}
PATTERN_HELP = "Such as: event = lever_moved; lever = 2 or 3"
BRIEF_HELP = "The situation and the job, in Markdown."
STATE_HELP = "Such as: lever_2 = normal. With no event, the step is done as soon as this holds."


@dataclass(frozen=True)
class Section:
    name: str
    title: str
    forms: list[PartForm]
    blank: PartForm


class Editor:
    def __init__(self, user: User, document: Mapping[str, Any], data: QueryDict | None) -> None:
        self.document = document
        self.simulator = simulator_named(document["simulator"])
        self.events = {**self.simulator.events, **RUN_EVENTS}
        rubric = document["rubric"]
        self._steps = list({step["id"]: step["text"] for step in rubric.get("steps", [])}.items())
        self.basics = PartForm(
            document, [*self._basic_slots(user), *self._passing_slots()], data, "basics"
        )
        self.scenario = PartForm(document, list(self._scenario_slots()), data, "scenario")
        self.sections = [self._section(name, rubric.get(name, []), data) for name in TITLES]
        self.solution = SolutionForms(document.get("solution", []), data)

    @property
    def actions(self) -> dict[str, tuple[str, ...]]:
        """What a move can do, each with the names that it takes."""
        kinds: list[type[Struct]] = [*self.simulator.actions, Answer]
        return {str(each.__struct_config__.tag): each.__struct_fields__ for each in kinds}

    @property
    def passing_fields(self) -> list[BoundField]:
        """The basics that decide who passes, which the page shows apart from the rest."""
        return [self.basics[slot.name] for slot in self._passing_slots()]

    @property
    def visible_fields(self) -> list[BoundField]:
        return [field for field in self.basics if field not in self.passing_fields]

    def is_valid(self) -> bool:
        kept = [form for section in self.sections for form in _kept(section)]
        outcomes = [
            form.is_valid() for form in (self.basics, self.scenario, *kept, *self.solution.kept)
        ]
        return all(outcomes)

    def edited(self) -> dict[str, Any]:
        self.scenario.part = self.basics.edited()
        document = self.scenario.edited()
        rubric: dict[str, list[dict[str, Any]]] = {name: [] for name in TITLES}
        document["solution"] = self.solution.edited(document.get("solution", []), self.actions)
        for section in self.sections:
            for form in _kept(section):
                item = {"id": f"item-{secrets.token_hex(3)}"} | form.edited()
                _keep_choice_ids(form.part.get("choices"), item)
                if section.name == "questions" and form is section.blank:
                    asked = {"event": "question_asked", "question": item["id"]}
                    answer = {"on": asked, "action": {"do": "answer", "question": item["id"]}}
                    for holder in (document, *document.get("other_solutions", [])):
                        holder["solution"].append(answer)
                rubric[_tidy(section.name, item)].append(item)
        _forget_what_is_gone(rubric, document)
        return document | {"rubric": document["rubric"] | rubric}

    def _basic_slots(self, user: User) -> list[Slot]:
        lessons = [(each.id, each.title) for each in catalogue().lessons.values()]
        lessons += user.own_lessons.values_list("pk", "title")
        return [
            Slot(("title",), "Title", "text", required=True),
            Slot(("summary",), "Summary", "text"),
            Slot(("brief",), "Brief", "long", required=True, help=BRIEF_HELP),
            Slot(("method",), "How to do it", "long", help="Shown in practice, not in an exam."),
            Slot(("lesson",), "Lesson", "choice", choices=lessons),
            Slot(("time_limit_s",), "Time limit in practice (seconds)", required=True),
        ]

    def _passing_slots(self) -> list[Slot]:
        dangers = [(each.name, each.act) for each in self.simulator.dangers]
        return [
            Slot(("rubric", "tests"), "What this exercise tests", "text"),
            Slot(
                ("same_for_everyone",), "It is the same for everyone, so it can be copied", "flag"
            ),
            Slot(
                ("tests_waiting",), "Waiting is part of the test, so it cannot be skipped", "flag"
            ),
            Slot(("rubric", "allow_dangers"), "Dangers to allow", "choices", choices=dangers),
        ]

    def _scenario_slots(self) -> Iterator[Slot]:
        scenario = self.document["scenario"]
        schema = msgspec.inspect.type_info(self.simulator.scenario)
        for field in getattr(schema, "fields", ()):
            path, label = ("scenario", field.encode_name), field.name.replace("_", " ").capitalize()
            value = scenario.get(field.encode_name, field.default)
            if isinstance(field.type, msgspec.inspect.LiteralType) and value in field.type.values:
                options = [(str(each), str(each)) for each in field.type.values]
                kind: Any = "choice" if isinstance(value, str) else "value"
                yield Slot(path, label, kind, choices=options, default=value)
            elif isinstance(value, str | int | float):
                yield Slot(path, label, default=value)
            elif field.encode_name in scenario:
                yield from leaf_slots(value, path)
        for number, item in enumerate(self.document.get("script", [])):
            action = item["action"].get("do", "").replace("_", " ")
            yield Slot(("script", number, "at_s"), f"Time of “{action}” (seconds)", required=True)
        for name, choices in self.document.get("vary", {}).items():
            for slot in leaf_slots(choices, ("vary", name)):
                yield replace(slot, label=f"Varies: {slot.label.lower()}")

    def _section(self, name: str, items: list[Any], data: QueryDict | None) -> Section:
        remove = Slot(("remove",), "Remove this", "flag")
        forms = [
            PartForm(item, [*self._slots(name, item), remove], data, f"{name}-{number}")
            for number, item in enumerate(items)
        ]
        blank = PartForm({}, self._slots(name, {}), data, f"{name}-new")
        blank.empty_permitted = True
        return Section(name, TITLES[name], forms, blank)

    def _slots(self, section: str, item: Mapping[str, Any]) -> list[Slot]:
        others = [step for step in self._steps if step[0] != item.get("id")]
        text = Slot(("text",), "Text", "text", required=True)
        on = Slot(("on",), "Event", "pattern", required=True, help=PATTERN_HELP)
        points = Slot(("points",), "Points", required=section in ("questions", "deductions"))
        after = Slot(("after",), "Only after", "choices", choices=others)
        until = Slot(("until",), "Only until", "choices", choices=others)
        critical = Slot(("is_critical",), "Safety-critical", "flag", default=section == "critical")
        switch = [critical] if item else []
        essential = Slot(("essential",), "Essential: a run that loses this does not pass", "flag")
        because = Slot(("because",), "Why the railway needs this order or time", "text")
        state = Slot(("state",), "State", "pattern", help=STATE_HELP)
        return {
            "steps": [
                *(text, replace(on, required=False), state, points, essential, after),
                Slot(("before",), "Must come before", "choices", choices=others),
                Slot(("window", "from_s"), "No sooner than (seconds)"),
                Slot(("window", "to_s"), "No later than (seconds)"),
                Slot(("window", "since"), "Seconds counted from", "choice", choices=others),
                because,
                Slot(("hint",), "Hint", "text"),
            ],
            "questions": [
                text,
                Slot(
                    ("choices",),
                    "Choices",
                    "lines",
                    help="Write one on each line. Leave it empty if the answer is a number.",
                ),
                Slot(("answer",), "Answer", required=True),
                Slot(("tolerance",), "Tolerance"),
                Slot(("explanation",), "Explanation", "text", required=True),
                *(points, essential, after, Slot(("at_s",), "Asked after (seconds)")),
            ],
            "goals": [text, Slot(("state",), "State", "pattern", required=True), points],
            "deductions": [
                *(text, on, points, essential, *switch, after, until, because),
                Slot(("needless",), "Only if it does no step", "flag"),
                Slot(("free",), "Times that are free"),
                Slot(("most",), "Most points lost"),
            ],
            "critical": [text, on, *switch, after, until],
        }[section]


def _kept(section: Section) -> list[PartForm]:
    kept = [form for form in section.forms if not form["remove"].data]
    return [*kept, section.blank] if section.blank.has_changed() else kept


def _keep_choice_ids(before: Any, item: dict[str, Any]) -> None:
    """The form has only the choices' words. A line that was reworded is still the same choice."""
    lines = item.get("choices")
    if not isinstance(before, list) or not isinstance(lines, list) or lines == before:
        return
    known = {line_of(each): each for each in before}
    item["choices"] = list(lines)
    for place, text in enumerate(lines):
        was = known.get(text)
        if was is None and len(lines) == len(before) and line_of(before[place]) not in lines:
            was = before[place]
        if isinstance(was, dict):
            item["choices"][place] = was | {"text": text}


def _tidy(section: str, item: dict[str, Any]) -> str:
    """Put an item in the shape of the section that it now belongs to, and name that section."""
    if item.get("window") == {}:
        del item["window"]
    if section == "questions" and isinstance(item.get("choices"), list):
        item["answer"] = str(item["answer"])
    if "is_critical" not in item:
        return section
    if not item.pop("is_critical"):
        item.setdefault("points", 10)
        return "deductions"
    for name in ("points", "needless", "per", "free", "most", "essential"):
        item.pop(name, None)
    return "critical"


def _forget_what_is_gone(
    rubric: Mapping[str, list[dict[str, Any]]], document: dict[str, Any]
) -> None:
    """Drop what referred to a step or a question that has been removed."""
    ids = {item["id"] for items in rubric.values() for item in items}
    gone = {item["id"] for name in TITLES for item in document["rubric"].get(name, [])} - ids
    for item in (item for items in rubric.values() for item in items):
        for name in ("after", "before", "until"):
            if isinstance(item.get(name), list):
                item[name] = [each for each in item[name] if each not in gone]
        if item.get("window", {}).get("since") in gone:
            del item["window"]
    if document["rubric"].get("ends_after") in gone:
        del document["rubric"]["ends_after"]
    for holder in (document, *document.get("other_solutions", [])):
        holder["solution"] = [
            move
            for move in holder["solution"]
            if not any(str((move.get(k) or {}).get("question")) in gone for k in ("action", "on"))
        ]
