"""The NX panel's faults, in their former shapes."""

from simulators.kernel.faults import Fault
from simulators.nx.faults import FAULT_TABLE, Faults
from simulators.nx.track.layout import Lie

FAULTS = {name: (kind.of, kind.label) for name, kind in FAULT_TABLE.items()}
maintainer_is_out = property(lambda self: self.maintainer.is_out)
present = property(lambda self: [(fault.name, fault.place) for fault in self.current()])


def begin(self: Faults, fault: str, item: str, position: Lie | None) -> None:
    self.start(Fault(fault, item, position))


def label(self: Faults, fault: str, item: str) -> str:
    return FAULT_TABLE.describe(fault, self.place_name(Fault(fault, item)))


def repair(self: Faults, fault: str | None, item: str | None) -> None:
    self.mend(fault, item)
