"""The editor's forms for the moves of a model solution."""

from collections.abc import Collection
from typing import Any

from django.http import QueryDict

from railtrainer.authoring.document_forms import PartForm, Slot
from simulators.kernel.errors import InputError, one_of

MOST_MOVES = 300
# A form that is sent without this field had no moves in it, and leaves them as they are.
SHOWN = "solution-shown"
USUAL_WAIT_S = 2


class SolutionForms:
    def __init__(self, moves: Any, data: QueryDict | None) -> None:
        is_plain = isinstance(moves, list) and all(isinstance(each, dict) for each in moves)
        self.can_be_edited = is_plain and len(moves) <= MOST_MOVES
        self._is_sent = self.can_be_edited and data is not None and SHOWN in data
        data, moves = data if self._is_sent else None, moves if self.can_be_edited else []
        remove = Slot(("remove",), "Remove this", "flag")
        self.forms = [
            PartForm(move, [*_slots(number), remove], data, f"move-{number}")
            for number, move in enumerate(moves, 1)
        ]
        self.blank = PartForm({}, _slots(len(moves) + 1), data, "move-new")

    @property
    def kept(self) -> list[PartForm]:
        if not self._is_sent:
            return []
        kept = [form for form in self.forms if not form["remove"].data]
        is_filled = any(self.blank[name].data for name in ("action", "on", "say"))
        return [*kept, self.blank] if is_filled else kept

    def edited(self, unchanged: Any, actions: Collection[str]) -> Any:
        """A move that is given another's place goes before it if it moves up, or else after it."""
        if not self._is_sent:
            return unchanged
        placed = []
        for form in self.kept:
            move, before = form.edited(), int(form.initial["place"])
            place = move.pop("place", before)
            if not isinstance(place, int | float):
                raise InputError(f"The place of move {before} must be a number.")
            action = move.get("action")
            if "action" in form.changed_data and action and str(action.get("do")) not in actions:
                raise InputError(f"In move {before}, “do” must be {one_of(sorted(actions))}.")
            placed.append(((place, place - before), move))
        return [move for _, move in sorted(placed, key=lambda pair: pair[0])]


def _slots(place: int) -> list[Slot]:
    return [
        Slot(
            ("on",), "First wait for this event", "pattern", help="Such as: event = train_stopped"
        ),
        Slot(("wait_s",), "Then wait (seconds)", default=USUAL_WAIT_S),
        Slot(("action",), "Then do", "pattern", help="Such as: do = pull; lever = 2"),
        Slot(("say",), "What the demonstration says", "text"),
        Slot(("only",), "Only in the variants where", "pattern", help="Such as: road = 2"),
        Slot(("optional",), "A run without this can earn full marks", "flag"),
        Slot(("place",), "Place in the order", default=place),
    ]
