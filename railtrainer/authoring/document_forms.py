"""Forms over parts of an exercise's document.

Each field is named by its path in the part, and only a field that was changed is written back.
So whatever a form does not show comes through an edit as it was.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import msgspec
from django import forms
from django.http import QueryDict

from railtrainer.authoring.notation import read_pattern, read_value, write_pattern, write_value
from simulators.kernel.errors import InputError

Path = tuple[str | int, ...]
Kind = Literal["text", "long", "value", "pattern", "lines", "choice", "choices", "flag"]
MOST_LEAVES = 60


@dataclass(frozen=True)
class Slot:
    path: Path
    label: str
    kind: Kind = "value"
    required: bool = False
    help: str = ""
    choices: Sequence[tuple[str, str]] = ()
    # What the document means when it leaves this out.
    default: Any = None

    @property
    def name(self) -> str:
        return ".".join(map(str, self.path))


def _lines(text: str) -> list[str]:
    return [line.strip() for line in text.splitlines() if line.strip()]


def line_of(choice: Any) -> str:
    """A choice may be a table with an id, of which a form shows only the text."""
    return str(choice.get("text", "") if isinstance(choice, dict) else choice)


WRITERS: dict[Kind, Callable[[Any], Any]] = {
    "value": write_value,
    "pattern": write_pattern,
    "lines": lambda lines: lines if isinstance(lines, str) else "\n".join(map(line_of, lines)),
}
READERS: dict[Kind, Callable[[Any], Any]] = {
    "value": read_value,
    "pattern": read_pattern,
    "lines": _lines,
}


class PartForm(forms.Form):
    use_required_attribute = False

    def __init__(
        self, part: Mapping[str, Any], slots: Sequence[Slot], data: QueryDict | None, prefix: str
    ) -> None:
        super().__init__(data, prefix=prefix)
        self.part, self.slots = part, slots
        for slot in slots:
            value = _at(part, slot.path, slot.default)
            if slot.kind == "choices" and isinstance(value, str):
                value = [value]
            self.fields[slot.name] = _field(slot, [*slot.choices, *_references_in(value)])
            if value is not None:
                self.initial[slot.name] = WRITERS.get(slot.kind, lambda same: same)(value)

    def edits(self) -> dict[Path, Any]:
        """The new value at each path that was changed; None where it was emptied."""
        edits = {}
        for slot in self.slots:
            value, before = self.cleaned_data.get(slot.name), self.initial.get(slot.name)
            if isinstance(value, str):
                value = value.replace("\r\n", "\n")
            if slot.name not in self.changed_data or value == str(before).strip():
                continue
            try:
                is_empty = value in ("", [], None)
                edits[slot.path] = None if is_empty else READERS.get(slot.kind, lambda v: v)(value)
            except InputError as error:
                self.add_error(slot.name, str(error))
        return edits

    def clean(self) -> dict[str, Any]:
        self.edits()
        return self.cleaned_data

    def edited(self) -> dict[str, Any]:
        part: dict[str, Any] = msgspec.json.decode(msgspec.json.encode(self.part))
        for (*parents, last), value in self.edits().items():
            holder: Any = part
            for key in parents:
                holder = holder.setdefault(key, {}) if isinstance(holder, dict) else holder[key]
            if value is None and isinstance(holder, dict):
                holder.pop(last, None)
            else:
                holder[last] = value
        return part


def leaf_slots(node: Any, path: Path) -> Iterator[Slot]:
    """A field for each plain value in a small structure. A large one gets none."""
    slots = list(_leaves(node, path))
    return iter(slots if len(slots) <= MOST_LEAVES else ())


def _leaves(node: Any, path: Path) -> Iterator[Slot]:
    if isinstance(node, dict | list):
        for key, child in node.items() if isinstance(node, dict) else enumerate(node):
            yield from _leaves(child, (*path, key))
    else:
        words = [
            str(key + 1) if isinstance(key, int) else key.replace("_", " ") for key in path[1:]
        ]
        yield Slot(path, " ".join(words).capitalize(), required=isinstance(path[-1], int))


def _at(part: Any, path: Path, default: Any) -> Any:
    try:
        for key in path:
            part = part[key]
    except (LookupError, TypeError):
        return default
    return part


def _references_in(value: Any) -> list[tuple[str, str]]:
    """A value that varies with the seed, such as `${road}`, stays on offer as a choice."""
    values = value if isinstance(value, list) else [value]
    return [(each, f"Varies: {each}") for each in values if isinstance(each, str) and "${" in each]


def _field(slot: Slot, choices: Sequence[tuple[str, str]]) -> forms.Field:
    common: dict[str, Any] = {
        "label": slot.label,
        "required": slot.required,
        "help_text": slot.help,
    }
    match slot.kind:
        case "flag":
            return forms.BooleanField(**common)
        case "choice":
            return forms.ChoiceField(choices=[("", "None"), *choices], **common)
        case "choices":
            widget = forms.CheckboxSelectMultiple
            return forms.MultipleChoiceField(choices=choices, widget=widget, **common)
        case "long" | "lines":
            return forms.CharField(widget=forms.Textarea({"rows": 5}), **common)
    return forms.CharField(**common)
