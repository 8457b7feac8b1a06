"""The lever frame's faults and its trains' events, in their former shapes."""

from dataclasses import dataclass

from simulators.kernel.events import Tone, Value
from simulators.lever_frame.faults import Faults
from simulators.lever_frame.interlocking.table import LeverType
from simulators.lever_frame.trains.journey import Journey

technician_is_out = property(lambda self: self.technician.is_out)


@dataclass(frozen=True)
class FaultKind:
    label: str
    on: tuple[LeverType, ...] = ()


def repair(self: Faults, name: str | None, lever: int | None) -> bool:
    return self.mend(name, lever)


def tell(
    self: Journey, kind: str, text: str, tone: Tone = "plain", why: str = "", **facts: Value
) -> None:
    self._timeline.emit(
        kind, f"{self.name} {text}", why=why, tone=tone, secret=False, train=self.name, **facts
    )
