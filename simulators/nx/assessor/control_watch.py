"""Passes each control to the field, and shows the watches what the trainee's part of it did."""

from simulators.nx.assessor.signal_watch import SignalWatch
from simulators.nx.assessor.switch_watch import SwitchWatch
from simulators.nx.equipment.code_line.code import SWITCH_FUNCTIONS, Chart, picked
from simulators.nx.equipment.code_line.control_line import Share
from simulators.nx.equipment.field.interlocking import Interlocking


class ControlWatch:
    def __init__(
        self, chart: Chart, field: Interlocking, signals: SignalWatch, switches: SwitchWatch
    ) -> None:
        self._chart = chart
        self._field = field
        self._signals = signals
        self._switches = switches

    def execute(self, station: int, functions: int, share: Share) -> None:
        field = self._field
        if not share.asked:
            field.execute(station, functions)
            return
        proceed, locks, machines = dict(field.proceed), set(field.locks), field.switches
        lies, moving = dict(machines.called), set(machines.moving)
        field.execute(station, functions)
        new = {each.route.entrance: each for each in field.locks if each not in locks}
        controls = self._chart.stations[station].controls
        for kind, item in picked(controls, share.asked):
            if kind == "cancel":
                self._signals.cancelled(item, proceed)
            elif kind == "call_on" and item in new and new[item].call_on:
                self._signals.called_on(new[item])
        for kind, item in picked(controls, share.unchecked):
            if kind in SWITCH_FUNCTIONS:
                is_thrown = machines.called[item] != lies[item] or item in machines.moving - moving
                if is_thrown and kind != lies[item]:
                    self._switches.thrown_by_hand(item)
            elif kind != "cancel" and item in new:
                self._signals.set_by_hand(new.pop(item))
