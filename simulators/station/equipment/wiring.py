"""The station's parts, wired together for one scenario."""

from simulators.kernel.errors import InputError
from simulators.kernel.timeline import Timeline
from simulators.station.equipment.bench import Bench
from simulators.station.equipment.card import Card
from simulators.station.equipment.computer import Computer
from simulators.station.equipment.controller import Controller
from simulators.station.equipment.piezo import Piezo
from simulators.station.equipment.routines import Routines
from simulators.station.equipment.station_master import StationMaster
from simulators.station.scenario import Scenario
from simulators.station.trains.bookings import bookings_for
from simulators.station.trains.running import Running
from simulators.station.trains.traffic import Traffic


class Equipment:
    """The controller is either `routines` or `master`. The other is None."""

    def __init__(self, timeline: Timeline, scenario: Scenario) -> None:
        self.timeline, self.scenario = timeline, scenario
        self.bookings = bookings = bookings_for(scenario)
        self.card = Card(timeline)
        self.routines: Routines | None = None
        self.master: StationMaster | None = None
        self.traffic: Traffic | None = None
        self.running: Running | None = None
        self.controller: Controller
        if scenario.mode == "manual":
            if scenario.program != "running":
                raise InputError("Manual mode needs the PC's program running: leave out `program`.")
            self.controller = self.master = StationMaster(timeline, self.card, bookings.platforms)
            self.traffic, offer = self.master.traffic, self.master.offer
            self.running = Running(timeline, bookings, scenario.late, offer, by_sensor=False)
        else:
            self.controller = self.routines = Routines(timeline, bookings)
            if scenario.traffic:
                self.traffic = Traffic(timeline, self.card, self.routines, bookings.platforms)
                offer = self.traffic.offer
                self.running = Running(timeline, bookings, scenario.late, offer, by_sensor=True)
            elif scenario.late:
                raise InputError("Trains can be `late` only if they run: set `traffic = true`.")
        if scenario.masked and (self.master or scenario.program == "none"):
            raise InputError("Sensors can be `masked` only by the program, in automatic mode.")
        self.computer = Computer(
            timeline, self.card, self.controller, scenario.program, scenario.masked
        )
        self.bench = Bench(timeline, self.card, self.computer)
        self.piezo: Piezo | None = None
        if scenario.piezo:
            if self.traffic:
                raise InputError(
                    "A `piezo` sensor is on a test track, where no timetabled trains run. "
                    "Use automatic mode, and leave out `traffic`."
                )
            self.piezo = Piezo(timeline, self.card, scenario.piezo, self.bench.dead)

    def is_promised(self, platform: str) -> bool:
        """Whether a train is in a platform, or has been signalled into it."""
        if self.master:
            return bool(self.master.obstruction(platform))
        occupied = self.traffic is not None and any(self.traffic.at_platform(platform))
        return occupied or platform in self.controller.busy
