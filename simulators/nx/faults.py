"""Faults, and the maintainer who repairs them."""

from collections.abc import Iterable
from dataclasses import dataclass

from simulators.kernel.errors import OutOfRangeError, one_of
from simulators.kernel.events import Refusal
from simulators.kernel.faults import Fault, FaultKind, FaultList, FaultTable
from simulators.kernel.technician import Technician
from simulators.kernel.timeline import Timeline
from simulators.nx.equipment.code_line.cable import Cable
from simulators.nx.equipment.code_line.scan import Scan
from simulators.nx.equipment.field.interlocking import Interlocking
from simulators.nx.events import EVENTS
from simulators.nx.scenario import Item, Trouble
from simulators.nx.track.layout import Lie
from simulators.nx.track.legs import LIES
from simulators.nx.track.plan import Plan


@dataclass(frozen=True, kw_only=True)
class PlantFaultKind(FaultKind):
    place: str = "item"
    # The kind of item that can have it.
    of: str


FAULT_TABLE = FaultTable(
    EVENTS,
    [
        PlantFaultKind("open_line", "open line", of="pair"),
        PlantFaultKind("noise", "noise", of="pair"),
        PlantFaultKind("dead_station", "dead station", of="station"),
        PlantFaultKind("lost_sync", "lost synchronism", of="station"),
        PlantFaultKind("switch_failed", "out of correspondence", of="switch"),
        PlantFaultKind("track_failed", "track circuit failed", of="track"),
        PlantFaultKind("track_flicker", "track circuit flicker", of="track", lasts=False),
        PlantFaultKind("lamp_out", "lamp out", of="signal"),
        PlantFaultKind("obstruction", "wagon on the line", of="track", mended="Removed"),
    ],
    repairer="maintainer",
    with_place="{place}: {label}",
)


class Faults(FaultList):
    """A fault's `setting` is the lie that a failed switch cannot reach, or None for both."""

    def __init__(
        self,
        timeline: Timeline,
        plan: Plan,
        cable: Cable,
        scan: Scan,
        field: Interlocking,
        repair_ms: int,
    ) -> None:
        super().__init__(timeline, FAULT_TABLE)
        self._plan = plan
        self._cable = cable
        self._scan = scan
        self._field = field
        self.maintainer = Technician(self, repair_ms, busy_rule="busy")
        self._is_mended_early = False

    @property
    def working_on(self) -> Fault | None:
        """What the maintainer was sent to, until it is repaired or found to be sound."""
        return None if self._is_mended_early else self.maintainer.sent_to

    def items(self, fault: Trouble) -> Iterable[str]:
        kind, plan = FAULT_TABLE[fault].of, self._plan
        if kind == "station":
            return [str(station) for station in self._scan.relays]
        places = {"switch": plan.keys, "track": plan.circuits, "signal": plan.signals}
        return places.get(kind, ("main", "spare"))

    def item(self, fault: Trouble, item: Item | None) -> str:
        """A line fault is on the pair in use unless it says otherwise."""
        kind = FAULT_TABLE[fault].of
        name = self._cable.pair if item is None and kind == "pair" else str(item)
        if name not in self.items(fault):
            known = one_of(self.items(fault))
            raise OutOfRangeError(f"`{fault}` needs a {kind} as its `item`: {known:.400}.")
        return name

    def place_name(self, fault: Fault) -> str:
        kind, item = FAULT_TABLE[fault.name].of, str(fault.place)
        name = self._plan.names[item] if kind == "signal" else item
        return f"{name} pair" if kind == "pair" else f"{kind} {name}"

    def report(self, fault: Trouble, item: str) -> Refusal | None:
        refusal = self.maintainer.call(Fault(fault, item))
        self._is_mended_early &= refusal is not None
        return refusal

    def take_effect(self, fault: Fault) -> None:
        self._set(fault.name, str(fault.place), True, fault.setting)

    def put_right(self, fault: Fault) -> None:
        self._is_mended_early |= fault == self.maintainer.sent_to
        self._set(fault.name, str(fault.place), False, None)

    def _set(self, fault: str, item: str, on: bool, position: Lie | None) -> None:
        cable, field = self._cable, self._field
        if fault == "track_flicker":
            field.tracks.flicker(item)
        elif fault == "switch_failed":
            field.switches.fail(item, ((position,) if position else LIES) if on else ())
        elif fault == "track_failed":
            field.tracks.fail(item, on)
        elif fault == "obstruction":
            field.tracks.obstruct(item, on)
        elif fault == "lamp_out":
            field.put_out_lamp(item, on)
        else:
            if FAULT_TABLE[fault].of == "pair":
                pairs = cable.open if fault == "open_line" else cable.noisy
                (pairs.add if on else pairs.discard)(item)
            else:
                stations = cable.dead if fault == "dead_station" else cable.slips
                (stations.add if on else stations.discard)(int(item))
            self._scan.call_all()
