"""The lever frame's core: levers, electrics and traffic, joined up."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, get_args

from simulators.kernel.core import Core
from simulators.kernel.dangers import Danger
from simulators.kernel.errors import InputError, OutOfRangeError
from simulators.kernel.events import Action, Panel, Refusal
from simulators.kernel.faults import NO_SUCH_FAULT
from simulators.kernel.timeline import Timeline
from simulators.lever_frame import events, panel
from simulators.lever_frame.actions import (
    ClearLine,
    DropCatch,
    FaultName,
    FitMechanism,
    HalfStroke,
    Inject,
    LiftCatch,
    Mechanism,
    PlaySequence,
    Prove,
    Pull,
    Repair,
    Replace,
    Report,
    SendTrain,
    TellDriver,
    WriteLocking,
)
from simulators.lever_frame.assessor import Assessor
from simulators.lever_frame.dangers import TECHNICIAN_AT_POINTS
from simulators.lever_frame.drivers import Drivers, destinations
from simulators.lever_frame.equipment.drive import Meters
from simulators.lever_frame.equipment.electrics import Electrics
from simulators.lever_frame.equipment.levers import Levers
from simulators.lever_frame.faults import FAULT_TABLE, LeverFault
from simulators.lever_frame.frames import Frame, frame_for
from simulators.lever_frame.frames.refit import refit
from simulators.lever_frame.interlocking.locking import is_reversed, locking_of, position
from simulators.lever_frame.interlocking.single_locks import without
from simulators.lever_frame.interlocking.table import Position
from simulators.lever_frame.interlocking.way_out import way_out
from simulators.lever_frame.scenario import Scenario, ScriptedFault
from simulators.lever_frame.tasks.design import Design
from simulators.lever_frame.tasks.drill import Drill
from simulators.lever_frame.tasks.playback import Playback
from simulators.lever_frame.trains.traffic import Traffic

NO_TRAINS = "Trains need a track plan, and a frame whose locking is not under test."
NO_MECHANISM = "This frame does not show its mechanism. Its scenario needs a `mechanism`."


class SignalBox(Core):
    """A box that is one of a line is given its `timeline`, and its `frame` ready made."""

    def __init__(
        self,
        scenario: Scenario,
        seed: int,
        timeline: Timeline | None = None,
        frame: Frame | None = None,
    ) -> None:
        super().__init__(timeline)
        self.frame = frame or frame_for(scenario.frame, scenario.plan)
        if scenario.without:
            self.frame = replace(self.frame, table=without(self.frame.table, scenario.without))
        if scenario.numbers or scenario.other_way:
            if scenario.design != "blank":
                raise InputError('`numbers` and `other_way` need `design = "blank"`.')
            self.frame = refit(self.frame, scenario.numbers, scenario.other_way)
        on_test = bool(scenario.design or scenario.sequence)
        if on_test and (scenario.trains or scenario.tasks or scenario.reversed):
            raise InputError("`design` and `sequence` take no `trains`, `tasks` or `reversed`.")
        if on_test and (scenario.mechanism or scenario.drive_circuit):
            raise InputError("`design` and `sequence` take no `mechanism` or `drive_circuit`.")
        if scenario.drive_circuit and all(n.type != "points" for n in self.frame.table.levers):
            raise InputError("`drive_circuit` needs a frame that has points.")
        self._meters = Meters(self.timeline) if scenario.drive_circuit else None
        self._at_rest = panel.panel_at_rest(self.frame.table.levers)
        self.levers = Levers(locking_of(self.frame.table), scenario.mechanism)
        for lever in scenario.reversed:
            if refusal := self._why_not_swing(lever, "reversed"):
                raise InputError(f"Lever {lever} cannot start reversed. {refusal.reason}")
            self.levers.swing(lever)
        self.electrics = Electrics(
            self.frame,
            self.levers,
            self.timeline,
            seed,
            self._tell_drivers,
            detection=not on_test,
            meters=self._meters,
        )
        for fault in scenario.faults:
            self.electrics.faults.schedule(self._fault_for(fault), fault.at_s)
        self.traffic: Traffic | None = None
        self._assessor: Assessor | None = None
        self._drivers: Drivers | None = None
        if (plan := self.frame.plan) and not on_test:
            self.traffic = Traffic(
                plan, self.electrics, self.timeline, scenario.trains, self._tell_assessor
            )
            self._assessor = Assessor(plan, self.traffic, self.electrics, self.timeline)
            self._drivers = Drivers(plan, self.traffic, self.electrics, self.timeline)
        elif scenario.trains:
            raise InputError(NO_TRAINS)
        self.drill: Drill | None = None
        if scenario.tasks:
            self.drill = Drill(scenario.tasks, self.frame.table, self.levers, self.timeline)
        self.playback: Playback | None = None
        self.design: Design | None = None
        if on_test:
            self.playback = Playback(self.frame.plan, self.levers, self.electrics, self.timeline)
            self.playback.load(tuple(map(self._known, scenario.sequence)))
            if scenario.design:
                blank = scenario.design == "blank"
                self.design = Design(self.frame, self.playback, self.timeline, blank=blank)

    def perform(self, action: Action) -> Refusal | None:
        faults = self.electrics.faults
        match action:
            case Pull(lever):
                return self._swing(lever, "reversed")
            case Replace(lever):
                return self._swing(lever, "normal")
            case LiftCatch(lever):
                return self._lift_catch(lever)
            case DropCatch(lever):
                return self._drop_catch(lever)
            case HalfStroke(lever) if self.levers.mechanism:
                return self._half_stroke(lever)
            case FitMechanism(mechanism) if self.levers.mechanism:
                return self._fit(mechanism)
            case Report(fault, lever):
                return faults.report(fault, self._lever_for(fault, self._known(lever)))
            case TellDriver(train, to) if self._drivers:
                return self._drivers.tell(train, to)
            case Inject():
                faults.start(self._fault_for(action))
            case Repair(name, number):
                if not faults.mend(name, number):
                    return NO_SUCH_FAULT
            case SendTrain() if self.traffic:
                return self.traffic.send(action)
            case ClearLine() if self.traffic:
                self.traffic.clear_line()
            case WriteLocking(lever, column, text) if self.design:
                self.design.write(self._known(lever), column, text)
            case Prove() if self.design:
                return self.design.prove()
            case PlaySequence() if self.playback:
                return self.playback.start()
            case SendTrain() | ClearLine() | TellDriver():
                raise OutOfRangeError(NO_TRAINS)
            case HalfStroke() | FitMechanism():
                raise OutOfRangeError(NO_MECHANISM)
            case _:
                raise OutOfRangeError("This frame's locking is not under test.")
        return None

    def panel(self) -> Panel:
        values = panel.frame_panel(self._at_rest, self.levers, self.electrics)
        if self.traffic:
            values |= panel.traffic_panel(self.traffic, self.timeline.now_ms)
        if self.levers.mechanism:
            values |= panel.mechanism_panel(self.levers)
        for part in (self.drill, self.playback, self.design, self._meters):
            if part:
                values |= part.panel()
        return values

    def state(self) -> Panel:
        trains = self.traffic.whereabouts() if self.traffic else {}
        out = [n for n in self.levers.locking.levers if is_reversed(self.levers.state, n)]
        return self.panel() | {
            "the_frame": "not normal" if out or self.levers.lifted else "normal",
            "the_equipment": "faulty" if self.electrics.faults else "healthy",
            **{f"train_{name}": where for name, where in trains.items()},
            **(self.design.state() if self.design else {}),
        }

    def dangers_left(self) -> Sequence[tuple[Danger, str]]:
        return self._assessor.dangers_left() if self._assessor else ()

    def under_way(self) -> str:
        if trains := self.traffic and self.traffic.under_way():
            return trains
        if self.electrics.faults.technician.is_out:
            return "The technician is still at work."
        return "The drill has a task left." if self.drill and self.drill.tasks_left else ""

    def drawing(self) -> dict[str, Any]:
        if self.design:
            return panel.drawing(replace(self.frame, table=self.design.bare)) | {"design": True}
        frame = self.frame if self.traffic else replace(self.frame, services=())
        drawn = panel.drawing(frame, drive_circuit=bool(self._meters))
        if self.traffic and frame.plan:
            drawn["destinations"] = destinations(frame.plan)
        if self.levers.mechanism:
            drawn["bars"] = panel.locking_bars(frame.table)
        return drawn

    def controls(self) -> Sequence[Action]:
        state, levers = self.levers.state, self.levers.locking.levers
        strokes: list[Action] = [Replace(n) if is_reversed(state, n) else Pull(n) for n in levers]
        if self.design:
            return [*strokes, *self.design.controls()]
        reports = [Report("reed_stuck", n) for n in levers]
        reports += [Report("points_obstructed", n) for n in self.electrics.points]
        if self._meters:
            kinds = [name for name in get_args(FaultName) if FAULT_TABLE[name].in_drive]
            reports += [Report(name, n) for name in kinds for n in self.electrics.points]
        if self.levers.mechanism:
            strokes += [kind(n) for n in levers for kind in (LiftCatch, HalfStroke)]
        # The levers are the bulk of what there is to press; the telephone is one thing more.
        return [*strokes, reports[len(self.timeline.events) % len(reports)]]

    def faults(self) -> dict[str, Action]:
        if self.design:
            return {}
        return {
            f"Lever {number}: {kind.label}": Inject(name, number)
            for number, lever in self.electrics.lever.items()
            for name in get_args(FaultName)
            if not (kind := FAULT_TABLE[name]).on or lever.type in kind.on
            if self._meters or not kind.in_drive
        }

    def advice(self, refused: Action, refusal: Refusal) -> dict[str, Any]:
        if refusal.rule != "locked" or not isinstance(
            refused, Pull | Replace | LiftCatch | HalfStroke
        ):
            return {}
        levers, lever = self.levers, refused.lever
        found = way_out(levers.locking, levers.state, lever)
        advice: dict[str, Any] = {"held_by": levers.held_by(lever), "way_out": []}
        if found.moves is None:
            return advice | ({"text": "No moves can free it."} if found.certain else {})
        words = [f"let go of the catch handle of {each}" for each in levers.engaged]
        state = levers.state
        for each in found.moves:
            back = is_reversed(state, each)
            advice["way_out"].append({"do": "replace" if back else "pull", "lever": each})
            words.append(f"put back {each}" if back else f"pull {each}")
            state ^= 1 << each
        opening = "The shortest way to free it" if found.certain else "To free it"
        return advice | {"text": f"{opening}: {', then '.join(words)}."}

    def _known(self, lever: int) -> int:
        if lever not in self.levers.locking.touching:
            raise OutOfRangeError(f"This frame has no lever {lever}.")
        return lever

    def _why_not_swing(self, lever: int, to: Position) -> Refusal | None:
        if position(self.levers.state, self._known(lever)) == to:
            return Refusal("already_there", f"Lever {lever} is already {to}.", "", {"lever": lever})
        return self.levers.why_not_move(lever)

    def _swing(self, lever: int, to: Position) -> Refusal | None:
        if refusal := self._why_not_swing(lever, to):
            return refusal
        before = self.levers.state
        self.levers.swing(lever)
        self.timeline.record(events.LEVER_MOVED, lever=lever, to=to)
        if lever == self.electrics.faults.points_being_mended:
            account = f"Lever {lever} was moved with the technician at work on its points."
            self.timeline.endanger(TECHNICIAN_AT_POINTS, account)
        if self._assessor:
            self._assessor.note_stroke(lever, to)
        self.electrics.sense(lever)
        if self.drill:
            self.drill.note_stroke()
        if self.playback:
            self.playback.note_stroke(before, lever)
        return None

    def _lift_catch(self, lever: int) -> Refusal | None:
        if self._known(lever) in self.levers.lifted:
            text = f"The catch handle of {lever} is already lifted."
            return Refusal("already_there", text, facts={"lever": lever})
        if refusal := self.levers.why_not_lift(lever):
            return refusal
        self.levers.lifted.append(lever)
        if self.playback:
            self.playback.stop()
        self.timeline.record(events.CATCH_LIFTED, lever=lever)
        return None

    def _drop_catch(self, lever: int) -> Refusal | None:
        if self._known(lever) not in self.levers.lifted:
            text = f"The catch handle of {lever} is not lifted."
            return Refusal("already_there", text, facts={"lever": lever})
        self.levers.let_go(lever)
        self.timeline.record(events.CATCH_DROPPED, lever=lever)
        return None

    def _half_stroke(self, lever: int) -> Refusal | None:
        if self._known(lever) in self.levers.half_way:
            text = f"Lever {lever} is already half way."
            return Refusal("already_there", text, facts={"lever": lever})
        if refusal := self.levers.why_not_move(lever):
            return refusal
        self.levers.hold_half_way(lever)
        self.timeline.record(events.LEVER_HALF_WAY, lever=lever)
        return None

    def _fit(self, mechanism: Mechanism) -> Refusal | None:
        if self.levers.lifted:
            text = "Let go of every catch handle before you change the mechanism."
            return Refusal("hands_full", text, facts={"lever": self.levers.lifted[0]})
        self.levers.mechanism = mechanism
        self.timeline.record(events.MECHANISM_FITTED, mechanism=mechanism)
        return None

    def _lever_for(self, fault: FaultName, lever: int | None) -> int:
        if FAULT_TABLE[fault].in_drive and not self._meters:
            label = FAULT_TABLE[fault].label
            raise OutOfRangeError(f"The fault “{label}” needs a scenario with `drive_circuit`.")
        return self.electrics.faults.lever_for(fault, lever)

    def _fault_for(self, asked: Inject | ScriptedFault) -> LeverFault:
        lever = self._lever_for(asked.fault, asked.lever)
        return LeverFault(asked.fault, lever, asked.position, asked.gap_mm)

    def _tell_drivers(self) -> None:
        if self.traffic:
            self.traffic.settle()

    def _tell_assessor(self) -> None:
        if self._assessor:
            self._assessor.review()
