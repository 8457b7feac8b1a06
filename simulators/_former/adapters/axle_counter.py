"""The axle counter's faults, in their former shapes."""

from simulators.axle_counter.faults import FAULT_TABLE, Faults, fault_at
from simulators.axle_counter.scenario import End
from simulators.kernel.faults import Place

LABELS = {name: kind.secret_label or kind.label for name, kind in FAULT_TABLE.items()}
technician_is_out = property(lambda self: self.technician.is_out)


def described(name: str, end: End | None) -> str:
    return f"{LABELS[name]} at {end.upper()}" if end else LABELS[name]


def inject(self: Faults, name: str, end: End, offset_mm: int) -> None:
    self.start(fault_at(name, end, offset_mm))


def present(self: Faults) -> list[tuple[str, Place]]:
    return [(fault.name, fault.place) for fault in self.current()]


def repair(self: Faults, name: str | None, end: End | None) -> bool:
    return self.mend(name, end)
