"""The person who is called to a fault. They look where they are sent, and nowhere else."""

from functools import partial

from simulators.kernel.events import Refusal
from simulators.kernel.faults import Fault, FaultList


class Technician:
    """`busy_rule` is the rule of the refusal that a second call gets while they are out."""

    def __init__(
        self, faults: FaultList, takes_ms: int, busy_rule: str = "technician_busy"
    ) -> None:
        self._faults = faults
        self._takes_ms = takes_ms
        self._busy_rule = busy_rule
        # The fault that was reported, whether or not it is really there.
        self.sent_to: Fault | None = None

    @property
    def is_out(self) -> bool:
        return self.sent_to is not None

    def call(self, fault: Fault) -> Refusal | None:
        faults = self._faults
        if self.is_out:
            text = f"The {faults.table.repairer} is still out on your last report."
            return Refusal(self._busy_rule, text)
        correct = fault in faults.current()
        faults.timeline.record(faults.table.reported, **faults.data_of(fault), correct=correct)
        self.sent_to = fault
        faults.timeline.after(self._takes_ms, "technician", partial(self._attend, fault))
        return None

    def _attend(self, fault: Fault) -> None:
        self.sent_to = None
        faults = self._faults
        if not faults.mend(fault.name, fault.place):
            faults.timeline.record(faults.table.not_found, **faults.data_of(fault))
