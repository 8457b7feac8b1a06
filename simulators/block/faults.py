"""What can go wrong: with a train, with the line, with the instruments, or in a computer's box."""

from collections.abc import Mapping
from functools import partial
from typing import cast

from simulators.block import events
from simulators.block.actions import Direction
from simulators.block.box import Box
from simulators.block.layout import ROADS
from simulators.block.trains.train import Defect
from simulators.kernel.errors import OutOfRangeError
from simulators.kernel.faults import Fault, FaultKind, FaultList, FaultTable
from simulators.kernel.timeline import Timeline

DEFECTS: tuple[Defect, ...] = ("no_tail_lamp", "door_open", "divided")
LOOK_AGAIN_MS = 5000

FAULT_TABLE = FaultTable(
    events.EVENTS,
    [
        FaultKind(name, label, "place", mended=mended)
        for name, label, mended in (
            ("no_tail_lamp", "the next train has no tail lamp", "Over"),
            ("door_open", "the next train has a door open", "Over"),
            ("divided", "the next train divides", "Over"),
            ("obstruction", "a tree across the line", "Removed"),
            ("instruments_failed", "bell and instruments dead in the section in rear", "Repaired"),
            ("offers_too_soon", "the computer offers a train too soon", "Over"),
            ("forgets_line_clear", "the computer forgets to give Line Clear", "Over"),
            ("forgets_entering", "the computer forgets “train entering section”", "Over"),
        )
    ],
    with_place="{place}: {label}",
)


def fault_at(name: str, box: Box, line: Direction) -> Fault:
    return Fault(name, f"{box.name}, {line} line", (box.name, line))


def why_impossible(name: str, box: Box, line: Direction) -> str:
    road = ROADS[line]
    is_for_sending = name in ("offers_too_soon", "forgets_entering")
    end = box.ends.get(road.ahead if is_for_sending else road.rear)
    if end is None:
        return f"{box.name} has no such neighbour on the {line} line."
    if end.section.token and name in ("instruments_failed", "forgets_line_clear"):
        return "The failure of a token instrument is not simulated."
    return ""


def checked_fault(name: str, box: Box, line: Direction) -> Fault:
    if why := why_impossible(name, box, line):
        raise OutOfRangeError(f"The fault `{name}` cannot be there. {why}")
    return fault_at(name, box, line)


class Faults(FaultList):
    """A defect or a mistake waits until it has happened once, and is then over."""

    can_begin_again = False

    def __init__(self, timeline: Timeline, boxes: Mapping[str, Box]) -> None:
        super().__init__(timeline, FAULT_TABLE)
        self._boxes = boxes

    def __bool__(self) -> bool:
        return bool(self._current)

    def has(self, name: str, box: Box, line: Direction) -> bool:
        return fault_at(name, box, line) in self._current

    def use_up(self, name: str, box: Box, line: Direction) -> bool:
        return self.has(name, box, line) and self.mend(name, fault_at(name, box, line).place)

    def take_effect(self, fault: Fault) -> None:
        box, line = self._place_of(fault)
        if fault.name == "obstruction":
            self._obstruct(box, line)
        elif fault.name == "instruments_failed":
            self._set_failed(box, line, is_failed=True)
        box.stir()

    def put_right(self, fault: Fault) -> None:
        box, line = self._place_of(fault)
        if fault.name == "obstruction" and box.obstructed.pop(line, None) is not None:
            box.timeline.record(events.OBSTRUCTION_GONE, line=line)
        elif fault.name == "instruments_failed":
            end = box.ends[ROADS[line].rear]
            if not self.has(fault.name, end.far.box, end.road_out.direction):
                self._set_failed(box, line, is_failed=False)
        box.stir()

    def _place_of(self, fault: Fault) -> tuple[Box, Direction]:
        name, line = cast("tuple[str, Direction]", fault.setting)
        return self._boxes[name], line

    def _obstruct(self, box: Box, line: Direction) -> None:
        """It waits for any train that is too near, which no signaller could have saved."""
        if not self.has("obstruction", box, line) or line in box.obstructed:
            return
        if any(
            visit.is_coming and not visit.is_through for visit in box.visits[line] if visit.journey
        ):
            again = partial(self._obstruct, box, line)
            box.timeline.after(LOOK_AGAIN_MS, f"obstruct {line}", again)
        else:
            box.obstructed[line] = box.timeline.now_ms
            box.timeline.record(events.OBSTRUCTION_SEEN, line=line)

    def _set_failed(self, box: Box, line: Direction, *, is_failed: bool) -> None:
        end = box.ends[ROADS[line].rear]
        if end.section.is_failed == is_failed:
            return
        end.section.is_failed = is_failed
        for each in (end, end.far):
            each.rung, each.has_attention, each.has_floor = None, False, False
            each.inbound.described = None
            each.record(events.INSTRUMENTS_FAILED if is_failed else events.INSTRUMENTS_RESTORED)
