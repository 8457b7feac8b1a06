"""Automatic routing: a dispatcher who works the office from the train descriptions."""

from simulators.kernel.timeline import Timeline
from simulators.nx.equipment.office.machine import Office
from simulators.nx.trains.services import Service
from simulators.nx.trains.traffic import Traffic

LOOK_MS = 2000
SIGNALS_AHEAD = 2
# A train at a booked stop gets its route this long before it may leave.
LEAD_MS = 15_000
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
                self._route(service, at[name])
        calls = self._office.selection.calls
        if any(
            not call.cleared and not self._timeline.is_set(f"patience {signal}")
            for signal, call in calls.items()
        ):
            self._office.resend()
        self._timeline.after(LOOK_MS, TIMER, self._look)

    def _route(self, service: Service, place: str) -> None:
        selection, berths = self._office.selection, self._office.describer.berths
        name, train = service.name, service.train
        if train is None or train.leaves_ms > self._timeline.now_ms + LEAD_MS:
            return
        legs = train.legs
        for _ in range(SIGNALS_AHEAD):
            if place not in selection.plan.signals or berths.get(place, [name])[0] != name:
                return
            if train.stops_on(legs):
                return
            call = selection.calls.get(place)
            if call is None:
                for route in service.way_on(selection.plan, place)[:1]:
                    is_free = not selection.obstacle(route, False)
                    if is_free and self._traffic.outlook.allows_route(name, route):
                        self._office.call(route, automatic=True)
                return
            if not call.cleared:
                return
            place, legs = call.route.exit, list(call.route.legs)
