"""The event log's account of what the scan brings in.

It reads each word as the field sent it, so that noise flickers a lamp but earns no mark.
"""

from collections.abc import Mapping

from simulators.kernel.timeline import Timeline
from simulators.nx.code import CIRCUIT_INDICATIONS, SWITCH_FUNCTIONS, Chart, picked
from simulators.nx.selection import Call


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
        emit = self._timeline.emit
        if kind in CIRCUIT_INDICATIONS:
            places = (self._chart.indications[each, item] for each in CIRCUIT_INDICATIONS)
            if not any(self._words[station] & mask for station, mask in places):
                # These would swamp the log, so only rubrics and the debrief see them.
                emit("track_freed", f"Track {item} shows free.", secret=True, track=item)
        elif not on:
            if kind == "time":
                text = f"The time release of {self._names[item]} has ended."
                emit("time_release_ended", text, signal=item)
        elif kind in SWITCH_FUNCTIONS:
            emit("switch_indicated", f"Switch {item} shows {kind}.", switch=item, lie=kind)
        elif kind == "time":
            emit(
                "time_release_started",
                f"Signal {self._names[item]} is at stop, with its time release running.",
                why="A train may have seen the signal, so its route stays locked meanwhile.",
                tone="warning",
                signal=item,
            )
        elif kind == "dark":
            text = f"Signal {self._names[item]} shows a lamp out."
            emit("lamp_failed", text, tone="warning", signal=item)
        else:
            call = self._calls.get(item)
            emit(
                "signal_cleared",
                f"Signal {self._names[item]} shows {'clear' if kind == 'clear' else 'a call-on'}.",
                tone="good",
                signal=item,
                exit=call.route.exit if call else None,
                call_on=kind == "call_on",
            )
