"""Watching the trainee at the levers, and raising the dangers that are theirs.

Most dangers are judged at a stroke, or when the signal that it works clears. A signal that has
been left clear is judged when the next driver comes to it. Each mistake is raised once.
`hazards` says what is at risk, from each train's `authority`.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial

from simulators.kernel.dangers import Danger
from simulators.kernel.events import Event
from simulators.kernel.timeline import Timeline
from simulators.lever_frame import dangers
from simulators.lever_frame.assessor.hazards import Hazard, Hazards, Mistake
from simulators.lever_frame.assessor.signal_use import SignalUse
from simulators.lever_frame.equipment.electrics import Electrics
from simulators.lever_frame.interlocking.table import Position
from simulators.lever_frame.track.plan import Plan, Signal
from simulators.lever_frame.trains.traffic import Traffic


class Assessor:
    def __init__(
        self, plan: Plan, traffic: Traffic, electrics: Electrics, timeline: Timeline
    ) -> None:
        self._plan = plan
        self._electrics = electrics
        self._timeline = timeline
        self._hazards = Hazards(plan, traffic, electrics, timeline)
        self._use = SignalUse(timeline)
        self._events_read = 0
        # The levers that the trainee was the last to move.
        self._own: set[int] = set()
        # The signals that the trainee has pulled, and that have yet to clear.
        self._pulled: set[int] = set()
        # The last stop signal or disc that each train passed, and whether the trainee cleared it.
        self._let_in: dict[str, tuple[int, bool]] = {}
        self._raised: set[Mistake] = set()
        # The signal that the trainee last put back, and when.
        self._put_back: tuple[Signal, int] | None = None

    def note_stroke(self, lever: int, to: Position) -> None:
        """The lever has moved, and the electrics have yet to read it."""
        self._own.discard(lever)
        self._pulled.discard(lever)
        if lever in self._plan.signal and to == "normal":
            self._use.note_put_back(lever)
        if self._timeline.is_scripted:
            return
        self._own.add(lever)
        if lever in self._electrics.points:
            self._raise(self._hazards.of_points(lever, to))
        elif lever in self._plan.signal and to == "reversed":
            self._pulled.add(lever)
        elif lever in self._plan.signal:
            self._put_back = (self._plan.signal[lever], self._timeline.now_ms)
        elif to == "normal":
            self._raise(self._hazards.of_unbolting(lever))
            self._raise(self._hazards.of_freeing_gates(lever))

    def review(self) -> None:
        """Judge what has happened since the last look, now that every train is up to date."""
        events = self._timeline.events
        unread, self._events_read = events[self._events_read :], len(events)
        for event in unread:
            self._note(event)

    def dangers_left(self) -> list[tuple[Danger, str]]:
        """The dangers that would be raised as the trains came to the signals now clear for them."""
        found = {
            hazard.mistake: (hazard.danger, hazard.account)
            for journey, ahead in (self._hazards.trains() if self._own else ())
            for signal in ahead.signals
            for hazard in self._shown_to(journey.name, signal)
        }
        return [left for mistake, left in found.items() if mistake not in self._raised]

    def _note(self, event: Event) -> None:
        train, facts = str(event.facts.get("train")), event.facts
        number = facts.get("signal") or facts.get("lever")
        lever = number if isinstance(number, int) else 0
        match event.kind:
            case "signal_changed" if facts["aspect"] == "clear" and lever in self._pulled:
                self._pulled.remove(lever)
                self._raise(self._on_clearing(self._plan.signal[lever]))
            case "train_at_signal" if facts["aspect"] == "clear":
                self._raise(self._shown_to(train, self._plan.signal[lever]))
                self._use.note_head(train, lever)
                if self._plan.signal[lever].kind != "distant":
                    self._let_in[train] = (lever, lever in self._own)
            case "signal_passed_at_danger":
                self._let_in[train] = (lever, False)
                if self._electrics.is_pulled(lever):
                    self._use.note_head(train, lever)
            case "train_passed":
                self._use.note_tail(train, lever)
            case "signal_taken_away":
                self._raise(self._taken_away(self._plan.signal[lever], train, event.at_ms))
            case "ran_through":
                self._blame_for_leaving(lever, train, event.text)
            case "collision" if facts["other"] == "gates":
                for crossing in self._plan.crossings:
                    if not self._electrics.is_pulled(crossing.gates):
                        self._blame_for_leaving(crossing.gates, train, event.text)

    def _taken_away(self, needed: Signal, train: str, at_ms: int) -> Iterator[Hazard]:
        """The driver names the arm that the train needs, which may not be the one put back."""
        if self._put_back and self._put_back[1] == at_ms:
            arm = self._put_back[0]
            if (arm.track, arm.at_m, arm.forward) == (needed.track, needed.at_m, needed.forward):
                account = f"Signal {arm.lever} was put back in front of {train}, which was moving."
                yield Hazard(dangers.SIGNAL_TAKEN_AWAY, arm.lever, train, account)

    def _on_clearing(self, signal: Signal) -> Iterator[Hazard]:
        if signal.kind != "distant":
            yield from self._hazards.in_the_way(signal)
        for journey, ahead in self._hazards.trains():
            if ahead.passes(signal.lever):
                yield from self._hazards.unsecured(signal, journey.name)
                if signal.kind != "distant":
                    yield from self._hazards.to_the_technician(signal, journey.name)

    def _shown_to(self, train: str, signal: Signal) -> Iterator[Hazard]:
        """What is wrong with showing this driver this clear signal. A distant speaks for others."""
        if signal.lever in self._own:
            yield from self._hazards.unsecured(signal, train)
        for lever in signal.repeats or (signal.lever,):
            if lever not in self._electrics.clear:
                continue
            for hazard in self._hazards.in_the_way(self._plan.signal[lever]):
                other = hazard.train
                if other == train:
                    continue
                let_in_by, by_trainee = self._let_in.get(other, (0, False))
                is_known = (dangers.LINE_OCCUPIED, let_in_by, train) in self._raised
                if self._use.has_passed(other, lever):
                    account = f"Signal {lever} was still clear behind {other} as {train} came up."
                    yield replace(hazard, danger=dangers.TRAIN_UNPROTECTED, account=account)
                elif by_trainee and lever in self._own and not is_known:
                    account = f"Signal {lever} was clear for {train}, with {other} in its way."
                    yield replace(hazard, account=account)

    def _blame_for_leaving(self, lever: int, train: str, account: str) -> None:
        """A train has met points or gates that lay wrong, though no stroke was in front of it."""
        is_known = any(train == name for _, _, name in self._raised)
        _, by_trainee = self._let_in.get(train, (0, True))
        if lever in self._own and by_trainee and not (is_known or self._electrics.faults):
            self._raise([Hazard(dangers.LINE_LEFT_WRONG, lever, train, account)])

    def _raise(self, hazards: Iterable[Hazard]) -> None:
        timeline = self._timeline
        for hazard in hazards:
            if (mistake := hazard.mistake) in self._raised:
                continue
            self._raised.add(mistake)
            endanger = partial(timeline.endanger, hazard.danger, hazard.account)
            if timeline.is_scripted:
                # The trainee's earlier act has come to light in the middle of a script's action.
                timeline.after(0, f"danger {len(self._raised)}", endanger)
            else:
                endanger()
