"""The single-line section: the core that joins the heads, the evaluator and the trains."""

from collections.abc import Sequence
from functools import partial
from typing import Any, get_args

from simulators.axle_counter import actions as do
from simulators.axle_counter import events, panel
from simulators.axle_counter.assessor.authority import Authority
from simulators.axle_counter.assessor.head_work import Before, HeadWork
from simulators.axle_counter.dangers import Finding
from simulators.axle_counter.equipment import controller, maintenance
from simulators.axle_counter.equipment.evaluator import Evaluator
from simulators.axle_counter.equipment.head import Head
from simulators.axle_counter.equipment.resetting import Resetting
from simulators.axle_counter.equipment.signal_chain import TOP_KMH, slow_sweep, trial_sweep
from simulators.axle_counter.faults import Faults, fault_at
from simulators.axle_counter.scenario import ENDS, End, FaultName, Scenario
from simulators.axle_counter.trains.line import SingleLine
from simulators.axle_counter.trains.orders import stray_formation
from simulators.axle_counter.trains.traffic import Traffic
from simulators.kernel.core import Core
from simulators.kernel.errors import OutOfRangeError
from simulators.kernel.events import Action, Panel, Refusal, Value, to_ms
from simulators.kernel.faults import NO_SUCH_FAULT

CONTROLS: tuple[Action, ...] = (
    *(kind(end) for kind in (do.Select, do.Dispatch, do.SendEngine, do.TryHead) for end in ENDS),
    *(do.Dispatch(end, caution=True) for end in ENDS),
    *(do.Adjust(end, alignment_mm) for end in ENDS for alignment_mm in (-8, 8)),
    *(do.Report(fault, end) for fault in ("cable_cut", "carrier_lost") for end in ENDS),
    do.Verify(),
    do.AskCooperation(),
    do.Reset(),
)


class Section(Core):
    def __init__(self, scenario: Scenario, seed: int) -> None:
        super().__init__()
        self._scenario = scenario
        evaluator = self._evaluator = Evaluator(self.timeline, scenario.select)
        self._heads: dict[End, Head] = {
            "a": Head("a", 0, evaluator),
            "b": Head("b", scenario.length_m, evaluator),
        }
        for board in scenario.boards:
            self._heads[board.end].fit(board.parts)
        for given in scenario.thresholds:
            self._heads[given.end].trim(given.lower_v, given.upper_v)
        for end, head in self._heads.items():
            head.link.is_fibre = end not in scenario.copper
            head.retune()
        self._line = SingleLine(self.timeline, tuple(self._heads.values()), scenario.length_m)
        for stray in scenario.strays:
            vehicles = stray_formation(stray, scenario.length_m)
            self._line.leave("stray vehicles", vehicles, 1, stray.at_m + vehicles.length_m)
        self._traffic = Traffic(self._line, evaluator, scenario.trains)
        self._resetting = Resetting(scenario, self._line, evaluator, self._traffic)
        self._faults = Faults(self.timeline, self._heads, evaluator)
        self._head_work = HeadWork(self._line, evaluator, self._traffic)
        self._authority = Authority(
            self._line,
            evaluator,
            self._traffic,
            self._resetting,
            self._faults,
            self._head_work,
            shows_all=scenario.view == "whole",
        )
        self._is_attended = False
        for number, each in enumerate(scenario.faults):
            fault = fault_at(each.fault, each.end, each.offset_mm, each.line)
            self._faults.schedule(self._faults.checked(fault), each.at_s)
            if each.known:
                learn = partial(self._head_work.learn, self._heads[each.end])
                self.timeline.at(to_ms(each.at_s), f"fault {number} is known", learn)

    def perform(self, action: Action) -> Refusal | None:
        self._is_attended |= not self.timeline.is_scripted
        match action:
            case do.Select(end):
                return self._select(end)
            case do.Dispatch(end, caution):
                return self._dispatch(end, caution=caution)
            case do.SendEngine(end):
                return self._send_engine(end)
            case do.Verify():
                return self._resetting.verify()
            case do.AskCooperation():
                return self._resetting.ask_cooperation()
            case do.Reset():
                return self._resetting.reset()
            case do.Adjust(end):
                return self._adjust(self._heads[end], action)
            case do.TryHead(end, speed_kmh):
                return self._try_head(self._heads[end], speed_kmh)
            case do.Report(fault, end):
                return self._faults.report(fault, end)
            case do.SendTrain():
                return self._traffic.send(action)
            case do.Wheels(end, way, count):
                self.timeline.record(events.BENCH_WHEELS, end=end, way=way, count=count)
                self._evaluator.sense(end, *((count, 0) if way == "in" else (0, count)))
            case do.Inject(fault, end, offset_mm, line):
                self._faults.start(self._faults.checked(fault_at(fault, end, offset_mm, line)))
            case do.Repair():
                if not self._faults.mend(action.fault, action.end):
                    return NO_SUCH_FAULT
            case do.ClearLine():
                self._traffic.clear()
            case _:
                raise OutOfRangeError(f"The axle counter has no action `{action.name}`.")
        return None

    def _select(self, end: End) -> Refusal | None:
        text = "The select switch is locked."
        if self._evaluator.status != "clear":
            why = f"It is free only while the section is clear. {self._evaluator.why_not_clear()}"
            return Refusal("section_not_clear", text, why, {"end": end})
        if starting := self._traffic.starting():
            why = f"{starting.order.name} has been started, and is about to enter the section."
            return Refusal("train_starting", text, why, {"end": end})
        self.timeline.record(events.END_SELECTED, end=end)
        self._evaluator.select(end)
        return None

    def _dispatch(self, end: End, *, caution: bool) -> Refusal | None:
        train = self._traffic.waiting(end)
        name = train.order.name if train else ""
        found = self._authority.judge(name, is_train=True, caution=caution)
        refusal = self._traffic.dispatch(end, caution=caution)
        if not refusal:
            self._authority.blame(found)
        return refusal

    def _send_engine(self, end: End) -> Refusal | None:
        found = self._authority.judge("The engine", is_train=False, caution=True)
        refusal = self._traffic.send_engine(end)
        if not refusal:
            self._authority.blame(found)
        return refusal

    def _adjust(self, head: Head, action: do.Adjust) -> Refusal | None:
        before = Before.of(head)
        refusal = maintenance.adjust(
            self.timeline, head, action, has_trimmers=self._scenario.trimmers
        )
        if not refusal:
            self._head_work.adjusted(head, before)
        return refusal

    def _try_head(self, head: Head, speed_kmh: int) -> Refusal | None:
        refusal = maintenance.try_head(
            self.timeline, head, names_dip=self._scenario.names_dips, speed_kmh=speed_kmh
        )
        if not refusal:
            self._head_work.learn(head, speed_kmh)
        return refusal

    def dangers_left(self) -> list[Finding]:
        if not self._is_attended:
            return []
        return self._authority.dangers_left() + self._head_work.dangers_left()

    def under_way(self) -> str:
        if moving := self._traffic.moving():
            return f"{moving.order.name} is still on its way."
        if self._resetting.verification == "under_way":
            return "The patrol is still out."
        if self._faults.technician.is_out:
            return "The technician is still at work."
        if self._evaluator.status == "occupied":
            return "The section still shows occupied."
        return ""

    def panel(self) -> Panel:
        evaluator = self._evaluator
        sent = panel.lcd_lines(evaluator)
        lcd_1, lcd_2 = controller.displayed(sent, self._faults.stuck_low)
        values: Panel = {
            "select": evaluator.selected,
            "section": evaluator.status,
            "count_in": evaluator.count_in,
            "count_out": evaluator.count_out,
            "verdict": evaluator.verdict,
            "siren": evaluator.siren,
            "resets": evaluator.resets,
            "lcd_1": lcd_1,
            "lcd_2": lcd_2,
            "sent_1": sent[0],
            "port_1": controller.port_1(evaluator),
            "awaiting_sweep": evaluator.awaiting_sweep,
            "verification": self._resetting.verification,
            "cooperation": self._resetting.cooperation,
            "technician": "out" if self._faults.technician.is_out else "in",
        }
        for end, head in self._heads.items():
            waiting = self._traffic.waiting(end)
            values[f"signal_{end}"] = evaluator.aspects[end]
            values[f"waiting_{end}"] = waiting.order.name if waiting else ""
            values |= panel.head_panel(head)
        shows_all, now_ms = self._scenario.view == "whole", self.timeline.now_ms
        shown = (each for each in self._line.consists if shows_all or each.is_seen)
        for index, consist in enumerate(shown):
            values[f"consist_{index}"] = panel.consist_text(consist, now_ms)
        return values

    def state(self) -> Panel:
        truths: Panel = {
            "vehicles_in_section": sum(len(c.vehicles.kinds) for c in self._line.in_section()),
            "faults": len(self._faults.current()),
        }
        for end, head in self._heads.items():
            truths[f"dip_{end}"] = maintenance.dip_of(head)
            fast = trial_sweep(head.setting, TOP_KMH)
            truths[f"counts_at_speed_{end}"] = len(fast.counts)
            truths[f"chatters_{end}"] = fast.chattered or slow_sweep(head.setting).chattered
        return self.panel() | self._traffic.places() | truths

    def drawing(self) -> dict[str, Any]:
        length_m = self._scenario.length_m
        return panel.fixtures() | {
            "length_m": length_m,
            "crossing_m": round(length_m * panel.CROSSING_SHARE),
            "reset": self._scenario.reset,
            "trimmers": self._scenario.trimmers,
            "copper": list(self._scenario.copper),
        }

    def controls(self) -> Sequence[Action]:
        return CONTROLS

    def faults(self) -> dict[str, Action]:
        faults: dict[str, Action] = {}
        for name in get_args(FaultName):
            for end in ENDS:
                label = self._faults.offered_as(fault_at(name, end))
                if name == "misaligned_head":
                    faults[f"{label}: too shallow"] = do.Inject(name, end)
                    faults[f"{label}: too deep"] = do.Inject(name, end, 13)
                elif self._faults.can_have(fault_at(name, end)):
                    faults.setdefault(label, do.Inject(name, end))
        return faults

    def records(self) -> dict[str, list[list[Value]]]:
        return {"resets": self._resetting.register}
