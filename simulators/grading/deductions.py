"""What a rubric's deductions cost, with their free allowances and their caps."""

from collections import defaultdict
from collections.abc import Sequence

from simulators.grading.result import Mark
from simulators.grading.rubric import Deduction, Watch
from simulators.kernel.events import Event
from simulators.kernel.history import History


class Deductions:
    def __init__(self) -> None:
        self._by_id: dict[str, Deduction] = {}
        self._charges: History[tuple[str, Event]] = History()
        # By the number of its charge, each very event that may yet prove to have had a purpose.
        self._in_doubt: dict[int, Event] = {}
        self._amounts: defaultdict[str, float] = defaultdict(float)
        self._deducted: defaultdict[str, float] = defaultdict(float)

    def charge(
        self, deduction: Deduction, event: Event, *, may_be_spared: bool = True
    ) -> list[Mark]:
        """The mark that this event costs, or none if it is free."""
        name = deduction.id
        if deduction.needless and may_be_spared:
            self._in_doubt[len(self._charges)] = event
        self._by_id[name] = deduction
        self._charges.append((name, event))
        amount = event.facts.get(deduction.per) if deduction.per else 1
        self._amounts[name] += amount if isinstance(amount, int | float) else 0
        owed = max(self._amounts[name] - deduction.free, 0) * deduction.points
        if deduction.most is not None:
            owed = min(owed, deduction.most)
        cost = round(owed - self._deducted[name], 2)
        if cost <= 0:
            return []
        self._deducted[name] += cost
        text, reason, essential = deduction.text, account_of(event, deduction), deduction.essential
        return [Mark("deduction", name, event.at_ms, False, -cost, 0, text, reason, essential)]

    def marks(self, *, not_needless: Sequence[Event]) -> list[Mark]:
        """Every mark so far, now that some events are known to have had a purpose after all."""
        spared = {id(event) for event in not_needless}
        again = Deductions()
        return [
            mark
            for number, (name, event) in enumerate(self._charges)
            if id(self._in_doubt.get(number)) not in spared
            for mark in again.charge(self._by_id[name], event)
        ]

    def pack(self) -> None:
        self._charges.pack()


def account_of(event: Event, watch: Watch) -> str:
    return " ".join(filter(None, (event.text, event.why, watch.because)))
