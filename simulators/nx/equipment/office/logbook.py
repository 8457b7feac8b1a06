"""The event log's account of what the scan brings in.

It reads each word as the field sent it, so that noise flickers a lamp but earns no mark.
"""

from collections.abc import Mapping

from simulators.kernel.timeline import Timeline
from simulators.nx import events
from simulators.nx.equipment.code_line.code import (
    CIRCUIT_INDICATIONS,
    GUARDING,
    OVERLAP_HELD,
    SWITCH_FUNCTIONS,
    Chart,
    picked,
)
from simulators.nx.equipment.office.selection import Call


class Logbook:
    def __init__(
        self,
        timeline: Timeline,
        chart: Chart,
        names: Mapping[str, str],
        calls: Mapping[str, Call],
        words: Mapping[int, int],
    ) -> None:
        self._timeline = timeline
        self._chart = chart
        self._names = names
        self._calls = calls
        self._words = dict(words)

    def read(self, station: int, functions: int) -> None:
        changed, self._words[station] = self._words[station] ^ functions, functions
        for function in picked(self._chart.stations[station].indications, changed):
            self._note(*function, bool(functions & self._chart.indications[function][1]))

    def _note(self, kind: str, item: str, on: bool) -> None:
        if kind in CIRCUIT_INDICATIONS:
            places = (self._chart.indications[each, item] for each in CIRCUIT_INDICATIONS)
            if not any(self._words[station] & mask for station, mask in places):
                self._timeline.record(events.TRACK_FREED, track=item)
        elif kind == OVERLAP_HELD:
            if not on:
                self._timeline.record(events.OVERLAP_FREED, signal=item, name=self._names[item])
        elif kind == GUARDING:
            if not on:
                self._timeline.record(events.FLANK_FREED, switch=item)
        elif not on:
            if kind == "time":
                self._timeline.record(
                    events.TIME_RELEASE_ENDED, signal=item, name=self._names[item]
                )
        elif kind in SWITCH_FUNCTIONS:
            self._timeline.record(events.SWITCH_INDICATED, switch=item, lie=kind)
        elif kind == "time":
            self._timeline.record(events.TIME_RELEASE_STARTED, signal=item, name=self._names[item])
        elif kind == "dark":
            self._timeline.record(events.LAMP_FAILED, signal=item, name=self._names[item])
        else:
            call = self._calls.get(item)
            self._timeline.record(
                events.SIGNAL_CLEARED,
                signal=item,
                name=self._names[item],
                exit=call.route.exit if call else None,
                call_on=kind == "call_on",
            )
