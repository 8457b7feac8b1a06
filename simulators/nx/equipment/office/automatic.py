"""Automatic routing: a dispatcher who works the office from the train descriptions."""

from simulators.kernel.timeline import Timeline
from simulators.nx.equipment.office.machine import Office
from simulators.nx.trains.traffic import Traffic

LOOK_MS = 2000
SIGNALS_AHEAD = 2
TIMER = "automatic"


class AutomaticRouting:
    def __init__(self, timeline: Timeline, office: Office, traffic: Traffic, on: bool) -> None:
        self._timeline = timeline
        self._office = office
        self._traffic = traffic
        self.on = on

    def wake(self) -> None:
        if self.on and not self._timeline.is_set(TIMER):
            self._timeline.after(0, TIMER, self._look)

    def _look(self) -> None:
        if not self.on or not self._traffic.running:
            return
        berths = self._office.describer.berths
        at = {trains[0]: place for place, trains in berths.items()}
        # The train that came on first has first choice.
        for name, service in self._traffic.running.items():
            if name in at:
                self._route(name, at[name], service.to)
        calls = self._office.selection.calls
        if any(
            not call.cleared and not self._timeline.is_set(f"patience {signal}")
            for signal, call in calls.items()
        ):
            self._office.resend()
        self._timeline.after(LOOK_MS, TIMER, self._look)

    def _route(self, train: str, place: str, to: str) -> None:
        selection, berths = self._office.selection, self._office.describer.berths
        for _ in range(SIGNALS_AHEAD):
            if place not in selection.plan.signals or berths.get(place, [train])[0] != train:
                return
            call = selection.calls.get(place)
            if call is None:
                # A train that has gone astray is sent to any end that it can reach.
                firsts = selection.plan.ends_from(place)
                route = firsts.get(to) or next(iter(firsts.values()), None)
                if route and not selection.obstacle(route, False):
                    self._office.call(route, automatic=True)
                return
            if not call.cleared:
                return
            place = call.route.exit
