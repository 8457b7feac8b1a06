"""A frame under test: playing a sequence of strokes on it, and staging the accident that follows.

The trains of an accident are an illustration. They are timed to meet it, and obey nothing.
"""

from collections.abc import Sequence
from functools import partial

from simulators.kernel.events import Panel, Refusal
from simulators.kernel.timeline import Timeline
from simulators.lever_frame import events
from simulators.lever_frame.equipment.electrics import Electrics
from simulators.lever_frame.equipment.levers import Levers
from simulators.lever_frame.interlocking.locking import Locking, position
from simulators.lever_frame.interlocking.strokes import strokes_text
from simulators.lever_frame.proof.requirements import Setting, hazard_met
from simulators.lever_frame.track.plan import Plan
from simulators.lever_frame.track.route import Route
from simulators.lever_frame.trains.train import STOCK

STROKE_MS = 1500
RUN_MS = 3500
SHORTEST_RUN_M = 120
TIMER = "sequence"


class Playback:
    def __init__(
        self, plan: Plan | None, levers: Levers, electrics: Electrics, timeline: Timeline
    ) -> None:
        self._plan = plan
        self._levers = levers
        self._electrics = electrics
        self._timeline = timeline
        self._strokes: tuple[int, ...] = ()
        self._about: Setting | None = None
        self._in_words = ""
        self._staged: Panel = {}

    def load(self, strokes: tuple[int, ...], about: Setting | None = None) -> None:
        self._strokes, self._about, self._in_words = strokes, about, strokes_text(strokes)

    def relock(self, locking: Locking) -> None:
        """New locking is fitted with every lever normal."""
        self._levers.locking = locking
        self._clear_frame()
        self.load(())

    def stop(self) -> None:
        self._timeline.cancel(TIMER)
        self._staged = {}

    def start(self) -> Refusal | None:
        if not self._strokes:
            return Refusal("no_sequence", "There is no sequence to play.")
        self._timeline.record(events.SEQUENCE_STARTED)
        self._clear_frame()
        if self._about:
            self._light(self._about.routes)
        self._timeline.after(STROKE_MS, TIMER, partial(self._stroke, 0))
        return None

    def note_stroke(self, before: int, lever: int) -> None:
        """The student has moved a lever, and may have found a hazard."""
        self.stop()
        if self._plan and (hazard := hazard_met(self._plan, before, lever)):
            self._timeline.record(events.HAZARD_FOUND, hazard=hazard.kind, finding=hazard.text)
            self._send_trains(hazard)
            self._timeline.after(RUN_MS, TIMER, partial(self._wreck, hazard))

    def panel(self) -> Panel:
        names = ("trains", "expected", "lit_routes", "accident", "accident_at")
        idle: Panel = dict.fromkeys(names, "")
        playing = self._timeline.is_set(TIMER)
        return idle | self._staged | {"sequence": self._in_words, "playing": playing}

    def _clear_frame(self) -> None:
        self.stop()
        self._levers.put_all_back()
        self._electrics.sense_frame_normal()

    def _stroke(self, index: int) -> None:
        lever, last = self._strokes[index], index == len(self._strokes) - 1
        if refusal := self._levers.why_not_lift(lever):
            self._timeline.record(
                events.SEQUENCE_LOCKED, lever=lever, finding=f"{refusal.text} {refusal.why}"
            )
            return
        hazard = hazard_met(self._plan, self._levers.state, lever) if self._plan and last else None
        if hazard and self._about and self._about.accident:
            hazard = self._about
        if hazard and hazard.moves:
            # The points must move when the train is on them.
            self._send_trains(hazard)
            self._timeline.after(RUN_MS, TIMER, partial(self._wreck, hazard, lever))
            return
        self._swing(lever)
        if hazard:
            self._timeline.after(STROKE_MS, TIMER, partial(self._run_into, hazard))
        elif not last:
            self._timeline.after(STROKE_MS, TIMER, partial(self._stroke, index + 1))

    def _swing(self, lever: int) -> None:
        self._levers.swing(lever)
        to = position(self._levers.state, lever)
        self._timeline.record(events.SEQUENCE_STROKE, lever=lever, to=to)
        self._electrics.sense(lever)

    def _run_into(self, hazard: Setting) -> None:
        self._send_trains(hazard)
        self._timeline.after(RUN_MS, TIMER, partial(self._wreck, hazard))

    def _light(self, routes: Sequence[Route]) -> None:
        ends = (
            (way.track.point(span.low_m), way.track.point(span.high_m))
            for route in routes
            for way, span in zip(route.ways, route.spans, strict=True)
        )
        lines = (f"M{x:.0f} {y:.0f}L{to_x:.0f} {to_y:.0f}" for (x, y), (to_x, to_y) in ends)
        self._staged = {"lit_routes": "".join(lines)}

    def _send_trains(self, hazard: Setting) -> None:
        self._light(hazard.routes)
        self._staged["trains"] = ",".join(str(n + 1) for n in range(len(hazard.runs_m)))
        for number, (route, run_m) in enumerate(zip(hazard.routes, hazard.runs_m, strict=False), 1):
            signal = route.signal
            from_m = min(route.distance_m(signal.track, signal.at_m), run_m - SHORTEST_RUN_M)
            self._set_train(
                number,
                name="",
                kind="goods" if signal.kind == "shunt" else "passenger",
                length_m=STOCK["goods"].length_m,
                engine_leads=True,
                wrecked=False,
                path=",".join(way.written for way in route.ways),
                since_ms=self._timeline.now_ms,
                head_m=round(from_m, 2),
                speed_mps=round((run_m - from_m) / RUN_MS * 1000, 3),
                accel_mps2=0,
            )

    def _set_train(self, number: int, **values: str | float) -> None:
        self._staged |= {f"train_{number}_{name}": value for name, value in values.items()}

    def _wreck(self, hazard: Setting, lever: int | None = None) -> None:
        if lever:
            self._swing(lever)
        upright = hazard.kind == "distant"
        for number, run_m in enumerate(hazard.runs_m, 1):
            self._set_train(number, wrecked=not upright, head_m=round(run_m, 2), speed_mps=0)
        if hazard.at:
            self._staged["accident_at"] = f"{hazard.at[0]:.0f} {hazard.at[1]:.0f}"
        self._staged["accident"] = hazard.accident
        self._timeline.record(events.ACCIDENT_SHOWN, hazard=hazard.kind, finding=hazard.accident)
