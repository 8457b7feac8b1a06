"""Faults, and the maintainer who mends them."""

from collections.abc import Iterable
from functools import partial

from simulators.kernel.errors import OutOfRangeError, one_of
from simulators.kernel.events import Refusal
from simulators.kernel.timeline import Timeline
from simulators.nx.cable import Cable
from simulators.nx.interlocking import Interlocking
from simulators.nx.layout import Lie
from simulators.nx.legs import LIES
from simulators.nx.plan import Plan
from simulators.nx.scan import Scan
from simulators.nx.scenario import Item, Trouble

# Each fault: the kind of item that has it, and what it is called.
FAULTS: dict[Trouble, tuple[str, str]] = {
    "open_line": ("pair", "open line"),
    "noise": ("pair", "noise"),
    "dead_station": ("station", "dead station"),
    "lost_sync": ("station", "lost synchronism"),
    "switch_failed": ("switch", "out of correspondence"),
    "track_failed": ("track", "track circuit failed"),
    "track_flicker": ("track", "track circuit flicker"),
    "lamp_out": ("signal", "lamp out"),
    "obstruction": ("track", "wagon on the line"),
}


class Faults:
    def __init__(
        self,
        timeline: Timeline,
        plan: Plan,
        cable: Cable,
        scan: Scan,
        field: Interlocking,
        repair_ms: int,
    ) -> None:
        self._timeline = timeline
        self._plan = plan
        self._cable = cable
        self._scan = scan
        self._field = field
        self._repair_ms = repair_ms
        self.present: list[tuple[Trouble, str]] = []
        # What the maintainer was last sent to, until it is mended or found to be sound.
        self.working_on: tuple[Trouble, str] | None = None

    @property
    def maintainer_is_out(self) -> bool:
        return self._timeline.is_set("maintainer")

    def items(self, fault: Trouble) -> Iterable[str]:
        kind, plan = FAULTS[fault][0], self._plan
        if kind == "station":
            return [str(station) for station in self._scan.relays]
        places = {"switch": plan.keys, "track": plan.circuits, "signal": plan.signals}
        return places.get(kind, ("main", "spare"))

    def item(self, fault: Trouble, item: Item | None) -> str:
        """A line fault is on the pair in use unless it says otherwise."""
        kind = FAULTS[fault][0]
        name = self._cable.pair if item is None and kind == "pair" else str(item)
        if name not in self.items(fault):
            known = one_of(self.items(fault))
            raise OutOfRangeError(f"`{fault}` needs a {kind} as its `item`: {known:.400}.")
        return name

    def label(self, fault: Trouble, item: str) -> str:
        kind, called = FAULTS[fault]
        name = self._plan.names[item] if kind == "signal" else item
        return f"{f'{name} pair' if kind == 'pair' else f'{kind} {name}'}: {called}"

    def begin(self, fault: Trouble, item: str, position: Lie | None) -> None:
        text = f"Fault at {self.label(fault, item)}."
        self._timeline.emit("fault_began", text, secret=True, fault=fault, item=item)
        if fault == "track_flicker":
            self._field.tracks.flicker(item)
            return
        if (fault, item) not in self.present:
            self.present.append((fault, item))
        self._set(fault, item, True, position)

    def repair(self, fault: Trouble | None, item: str | None) -> None:
        for each in self.present[:]:
            if fault in (None, each[0]) and item in (None, each[1]):
                self.present.remove(each)
                if each == self.working_on:
                    self.working_on = None
                text = (
                    f"{'Removed' if each[0] == 'obstruction' else 'Mended'}: {self.label(*each)}."
                )
                self._timeline.emit(
                    "fault_repaired", text, tone="good", fault=each[0], item=each[1]
                )
                self._set(*each, False, None)

    def report(self, fault: Trouble, item: str) -> Refusal | None:
        if self.maintainer_is_out:
            return Refusal("busy", "The maintainer is still out on the last call.")
        self._timeline.emit(
            "fault_reported",
            f"Maintainer called to {self.label(fault, item)}.",
            fault=fault,
            item=item,
            correct=(fault, item) in self.present,
        )
        self.working_on = fault, item
        self._timeline.after(self._repair_ms, "maintainer", partial(self._attend, fault, item))
        return None

    def _attend(self, fault: Trouble, item: str) -> None:
        self.working_on = None
        if (fault, item) in self.present:
            self.repair(fault, item)
        else:
            text = f"The maintainer found no such fault at {self.label(fault, item)}."
            self._timeline.emit("fault_not_found", text, tone="warning", fault=fault, item=item)

    def _set(self, fault: Trouble, item: str, on: bool, position: Lie | None) -> None:
        cable, field = self._cable, self._field
        if fault == "switch_failed":
            field.switches.fail(item, ((position,) if position else LIES) if on else ())
        elif fault == "track_failed":
            field.tracks.fail(item, on)
        elif fault == "obstruction":
            field.tracks.obstruct(item, on)
        elif fault == "lamp_out":
            field.put_out_lamp(item, on)
        else:
            if FAULTS[fault][0] == "pair":
                pairs = cable.open if fault == "open_line" else cable.noisy
                (pairs.add if on else pairs.discard)(item)
            else:
                stations = cable.dead if fault == "dead_station" else cable.slips
                (stations.add if on else stations.discard)(int(item))
            self._scan.call_all()
