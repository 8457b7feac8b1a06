"""The NX machine: knobs, buttons and keys, and the controls that they send."""

from collections.abc import Callable
from functools import partial
from typing import Literal

from simulators.kernel.events import Panel, Refusal, Value
from simulators.kernel.timeline import Timeline
from simulators.nx import events
from simulators.nx.equipment.code_line.code import SIGNAL_CONTROLS, Chart
from simulators.nx.equipment.code_line.control_line import ControlLine
from simulators.nx.equipment.code_line.scan import SCAN_MS
from simulators.nx.equipment.office.describer import Describer
from simulators.nx.equipment.office.paths import first_obstacle, free_paths, preferred_path
from simulators.nx.equipment.office.selection import Call, Obstacle, Selection
from simulators.nx.track.layout import Lie
from simulators.nx.track.legs import LIES
from simulators.nx.track.plan import Way
from simulators.nx.track.routes import Route

# A healthy route has cleared well within this.
PATIENCE_MS = 12_000
PROCEED = ("clear", "call_on")
# What made the office call a switch.
CalledBy = Literal["key", "route", "resend"]


class Office:
    def __init__(
        self,
        timeline: Timeline,
        chart: Chart,
        line: ControlLine,
        selection: Selection,
        shown: Panel,
    ) -> None:
        self._timeline = timeline
        self._chart = chart
        self._line = line
        self._shown = shown
        self.selection = selection
        self._told = selection.told
        self._calls = selection.calls
        self._names = selection.plan.names
        self.describer = Describer(shown)
        # The knob that has been pressed, and whether for a call-on.
        self.entrance: tuple[str, bool] | None = None
        # Signals whose last order was to cancel.
        self._cancelled: dict[str, None] = {}
        self._ever_fleeted: set[str] = set()
        self._told.on_change = self._lamp_changed
        # True while the trainee's hand is on the machine, and not a script's or the automatic's.
        self.by_trainee = False
        # Told each switch that the trainee calls, its lie, and how it was called.
        self.on_switch_called: Callable[[str, Lie, CalledBy], None] = lambda *called: None

    def press_entrance(self, signal: str, call_on: bool) -> Refusal | None:
        name = self._names[signal]
        dead = f"Knob {name} does not light."
        if self.entrance and self.entrance[0] == signal:
            self.entrance = None
            self._timeline.record(events.ENTRANCE_DROPPED, signal=signal, name=name)
            return None
        if signal in self.selection.collared_buttons:
            return Refusal("collared", dead, f"There is a collar on {name}.", {"signal": signal})
        if call := self._calls.get(signal):
            why = f"Route {call.route.label} is already set. Cancel it first."
            return Refusal("already_set", dead, why, {"signal": signal})
        self.entrance = signal, call_on
        self._timeline.record(events.ENTRANCE_PRESSED, signal=signal, call_on=call_on, name=name)
        return None

    def available_exits(self) -> list[str]:
        if self.entrance is None:
            return []
        signal, call_on = self.entrance
        if not call_on:
            return [path[-1].exit for path in free_paths(self.selection, signal)]
        exits: list[str] = []
        for route in self.selection.plan.routes[signal]:
            if route.exit not in exits and not self.selection.obstacle(route, call_on):
                exits.append(route.exit)
        return exits

    def press_exit(self, to: str) -> Refusal | None:
        if self.entrance is None:
            text = "Press an entrance knob first."
            return Refusal("no_entrance", text, facts={"exit": to})
        (signal, call_on), self.entrance = self.entrance, None
        chosen = self.selection.choose(signal, to, call_on)
        if isinstance(chosen, Route):
            self.call(chosen, call_on=call_on)
            return None
        if not call_on and (preferred := preferred_path(self.selection.plan, signal, to)):
            in_the_way = first_obstacle(self.selection, preferred)
            for path in free_paths(self.selection, signal):
                if path[-1].exit == to:
                    self._call_path(path, in_the_way)
                    return None
            if chosen[0] == "no_route" and in_the_way:
                chosen = in_the_way
        text = f"Route {self._names[signal]} to {self._names[to]} will not set."
        return Refusal(chosen[0], text, chosen[1], {"signal": signal, "exit": to})

    def _call_path(self, path: Way, in_the_way: Obstacle | None) -> None:
        for route in path:
            if route.entrance not in self._calls:
                self.call(route)
        self._timeline.record(
            events.PATH_CALLED,
            signal=path[0].entrance,
            exit=path[-1].exit,
            preferred=in_the_way is None,
            names=[self._names[path[0].entrance], *(self._names[each.exit] for each in path)],
            obstacle=in_the_way[1] if in_the_way else "",
        )

    def call(self, route: Route, *, call_on: bool = False, automatic: bool = False) -> None:
        self._timeline.record(
            events.ROUTE_CALLED,
            signal=route.entrance,
            exit=route.exit,
            call_on=call_on,
            automatic=automatic,
            route=route.label,
        )
        if self.entrance and self.entrance[0] == route.entrance:
            self.entrance = None
        self._cancelled.pop(route.entrance, None)
        call = self._calls[route.entrance] = Call(route, call_on, by_trainee=self.by_trainee)
        self._show_knob(route.entrance)
        self._send(call, "route")

    def cancel(self, signal: str) -> Refusal | None:
        name, lamp = self._names[signal], self._told.lamp("signal", signal)
        if signal not in self._calls and lamp == "stop" and not self.selection.may_hold(signal):
            text = f"There is no route from {name} to cancel."
            return Refusal("not_set", text, facts={"signal": signal})
        self._timeline.record(events.ROUTE_CANCELLED, signal=signal, name=name)
        if call := self._calls.get(signal):
            others = [each.lies for each in self._calls.values() if each is not call]
            for key, lie in call.lies.items():
                if all(each.get(key) != lie for each in (self.selection.keys, *others)):
                    self._line.withdraw((lie, key))
        self._end_call(signal)
        for kind in SIGNAL_CONTROLS:
            self._line.withdraw((kind, signal))
        self._cancelled[signal] = None
        self._line.pulse(("cancel", signal), self.by_trainee)
        return None

    def fleet(self, signal: str, on: bool) -> Refusal | None:
        name, call = self._names[signal], self._calls.get(signal)
        facts: dict[str, Value] = {"signal": signal}
        if call is None or call.call_on:
            why = "Only a route that is set, and is not a call-on, can be fleeted."
            return Refusal("not_set", f"Signal {name} has no route to fleet.", why, facts)
        if call.fleeted == on:
            return Refusal("already", f"Fleeting is already {_on(on)} at {name}.", facts=facts)
        is_stale = self._told.lamp("signal", signal) == "stale"
        if on and is_stale:
            why = "Its lamps are out of date, so a train may have used the route already."
            return Refusal("stale", f"Signal {name} cannot be fleeted now.", why, facts)
        self._timeline.record(events.FLEETING_CHANGED, signal=signal, on=on, name=name)
        call.fleeted, call.spent = on, False
        self._ever_fleeted.add(signal)
        self._line.hold(("fleet", signal), on and call.coded)
        self._show_knob(signal)
        if call.used and not is_stale:
            self._end_call(signal)
        return None

    def turn_key(self, key: str, lie: Lie | None) -> Refusal | None:
        selection, position = self.selection, lie or "centre"
        facts: dict[str, Value] = {"switch": key}
        if selection.keys.get(key) == lie:
            return Refusal("already", f"Key {key} is already at {position}.", facts=facts)
        if key in selection.collared_keys:
            return Refusal("collared", f"Key {key} has a collar on.", facts=facts)
        if lie and (obstacle := selection.switch_obstacle(key, lie)):
            return Refusal(obstacle[0], f"Switch {key} will not go {lie}.", obstacle[1], facts)
        self._timeline.record(events.KEY_TURNED, switch=key, position=position)
        self._shown[f"key_{key}"] = position
        if lie:
            selection.keys[key] = lie
            self._call_switch(key, lie, "key")
        else:
            del selection.keys[key]
        return None

    def collar(self, item: str, *, is_key: bool, on: bool) -> Refusal | None:
        collars = self.selection.collared_keys if is_key else self.selection.collared_buttons
        name = f"key {item}" if is_key else self._names[item]
        if (item in collars) == on:
            return Refusal("already", f"There is {'already a' if on else 'no'} collar on {name}.")
        if on and not is_key and item in self._calls:
            why = f"Route {self._calls[item].route.label} is set. Cancel it first."
            return Refusal(
                "already_set", f"The collar will not go on {name}.", why, {"signal": item}
            )
        self._timeline.record(
            events.COLLAR_CHANGED,
            button=None if is_key else item,
            switch=item if is_key else None,
            on=on,
            name=None if is_key else name,
        )
        collars ^= {item}
        lamp = f"collar_{'key' if is_key else 'button'}_{item}"
        self._shown[lamp] = on
        if on and not is_key and self.entrance and self.entrance[0] == item:
            self.entrance = None
        return None

    def resend(self) -> None:
        for call in self._calls.values():
            self._resend_call(call)
        for key, lie in self.selection.keys.items():
            if self._told.lamp("switch", key) != lie:
                self._call_switch(key, lie, "resend")
        for signal in self._cancelled:
            if self._told.lamp("signal", signal) in PROCEED:
                self._line.pulse(("cancel", signal), self.by_trainee)
        for station in self._chart.cycles:
            self._line.start(station)

    def _resend_call(self, call: Call, *, may_wait: bool = True) -> None:
        """A signal that cannot be heard is not asked for again: a train may have used its route."""
        signal = call.route.entrance
        lamp = self._told.lamp("signal", signal)
        if self._calls.get(signal) is not call or call.cleared or call.spent or lamp in PROCEED:
            return
        if lamp != "stale":
            self._send(call, "resend")
        elif may_wait:
            # The line may have just been put right, and the next scan will say.
            again = partial(self._resend_call, call, may_wait=False)
            self._timeline.after(2 * SCAN_MS, f"resend {signal}", again)
            self._be_patient(call)

    def train_passed(self, train: str, signal: str, heading_for: str) -> int:
        """Note a passing, and give the station that will report it."""
        station = self._chart.indications["clear", signal][0]
        self.describer.expect(station, train, signal, heading_for)
        if (call := self._calls.get(signal)) and not call.fleeted:
            call.spent = True
            for kind in PROCEED:
                self._line.withdraw((kind, signal))
        return station

    def hear(self, station: int, functions: int | None) -> None:
        self._told.store(station, functions)
        if functions is not None and station in self.describer.unheard:
            for signal in self.describer.hear(station):
                call = self._calls.get(signal)
                if call and call.spent:
                    self._end_call(signal)

    def _send(self, call: Call, by: CalledBy) -> None:
        call.coded = False
        for key, lie in call.lies.items():
            if self._told.lamp("switch", key) != lie:
                self._call_switch(key, lie, by)
        self._code_if_lined(call)
        self._be_patient(call)

    def _be_patient(self, call: Call) -> None:
        timer = f"patience {call.route.entrance}"
        self._timeline.after(PATIENCE_MS, timer, partial(self._stalled, call))

    def _call_switch(self, key: str, lie: Lie, by: CalledBy) -> None:
        if self.by_trainee:
            self.on_switch_called(key, lie, by)
        for each in LIES:
            self._line.withdraw((each, key))
        self._line.pulse((lie, key))

    def _code_if_lined(self, call: Call) -> None:
        """The signal is asked for only when every switch has been reported in position."""
        route = call.route
        if call.coded or call.spent:
            return
        if any(self._told.lamp("switch", key) != lie for key, lie in call.lies.items()):
            return
        # A cancel that is still waiting to go would undo this route, so it goes first.
        if self._line.is_waiting(("cancel", route.entrance)):
            self._timeline.after(100, f"code {route.entrance}", partial(self._code_again, call))
            return
        call.coded = True
        self.selection.last.update(dict.fromkeys(route.circuits, route))
        self._line.pulse(("call_on" if call.call_on else "clear", route.entrance), call.by_trainee)
        self._line.hold(("fleet", route.entrance), call.fleeted)

    def _code_again(self, call: Call) -> None:
        if self._calls.get(call.route.entrance) is call:
            self._code_if_lined(call)

    def _end_call(self, signal: str) -> None:
        self._calls.pop(signal, None)
        self._timeline.cancel(f"patience {signal}")
        self._line.hold(("fleet", signal), False)
        self._show_knob(signal)

    def _show_knob(self, signal: str) -> None:
        call = self._calls.get(signal)
        self._shown[f"knob_{signal}"] = "off" if not call else "fleeted" if call.fleeted else "set"

    def _stalled(self, call: Call) -> None:
        route, told = call.route, self._told
        if told.lamp("signal", route.entrance) in PROCEED:
            call.cleared = True
            return
        needs = route.needs + route.overlap.needs
        occupied = [each for each in needs if told.lamp("track", each) == "occupied"]
        out = [(key, lie) for key, lie in call.lies.items() if told.lamp("switch", key) != lie]
        if told.stale:
            why = {"cause": "stale"}
        elif out:
            why = {"cause": "switch", "switch": out[0][0], "lie": out[0][1]}
        elif told.lamp("signal", route.entrance) == "dark":
            why = {"cause": "lamp"}
        elif occupied and not call.call_on:
            why = {"cause": "track", "track": occupied[0]}
        else:
            why = {"cause": "unknown"}
        self._timeline.record(
            events.ROUTE_STALLED, signal=route.entrance, exit=route.exit, route=route.label, **why
        )

    def _lamp_changed(self, lamp: str, item: str, before: str, now: str) -> None:
        if lamp == "switch" and now in LIES:
            for each in self._calls.values():
                self._code_if_lined(each)
        elif lamp == "signal":
            self._signal_changed(item, before, now)

    def _signal_changed(self, signal: str, before: str, now: str) -> None:
        if now in ("stop", "time"):
            # The cancel has done its work. Sent again later, it could take another route away.
            self._cancelled.pop(signal, None)
        if before == "stale" and signal in self._ever_fleeted:
            # The field may have missed a change of fleeting, which every cycle carries.
            self._line.start(self._chart.controls["fleet", signal][0])
        call = self._calls.get(signal)
        if call is None or not call.coded:
            return
        if now in PROCEED:
            call.cleared, call.used = True, False
            self._timeline.cancel(f"patience {signal}")
        elif before in PROCEED and call.fleeted:
            call.used = True
        elif before in PROCEED:
            # If a train put it to stop, its description is about to step and end the call.
            call.cleared = False
            self._be_patient(call)
        elif before == "stale" and call.used and not call.fleeted:
            self._end_call(signal)


def _on(on: bool) -> str:
    return "on" if on else "off"
