"""The whole installation in one run: office, code line, field and trains."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import Any, get_args

from msgspec.structs import replace

from simulators.kernel.core import Core
from simulators.kernel.dangers import Danger
from simulators.kernel.errors import InputError, OutOfRangeError, one_of
from simulators.kernel.events import Action, Panel, Refusal, Value, to_ms
from simulators.kernel.faults import Fault
from simulators.nx import actions as do
from simulators.nx import events
from simulators.nx.assessor.control_watch import ControlWatch
from simulators.nx.assessor.signal_watch import SignalWatch
from simulators.nx.assessor.switch_watch import SwitchWatch
from simulators.nx.equipment.code_line.cable import Cable
from simulators.nx.equipment.code_line.code import WORD_BITS, chart_of
from simulators.nx.equipment.code_line.control_line import ControlLine
from simulators.nx.equipment.code_line.scan import Scan
from simulators.nx.equipment.field.interlocking import Interlocking
from simulators.nx.equipment.office.automatic import AutomaticRouting
from simulators.nx.equipment.office.indications import Indications
from simulators.nx.equipment.office.logbook import Logbook
from simulators.nx.equipment.office.machine import Office
from simulators.nx.equipment.office.selection import Selection
from simulators.nx.faults import Faults
from simulators.nx.hand_moves import HandMoves
from simulators.nx.panel.drawing import draw
from simulators.nx.panel.readouts import Readouts, at_rest
from simulators.nx.scenario import Item, Scenario, TrainOrder, Trouble
from simulators.nx.track.layout import seconds_of, time_of_day
from simulators.nx.track.plan import Plan, plan_of
from simulators.nx.trains.services import book, own_trains, timetable_of
from simulators.nx.trains.timetable import day_of_trains, steady_trains
from simulators.nx.trains.traffic import MOST_WAITING, Traffic

MOST_WORDS_WAITING = 8
MOST_NAMED_CONTROLS = 20


class Tower(Core):
    def __init__(self, scenario: Scenario, seed: int) -> None:
        super().__init__()
        timeline = self.timeline
        plan = self.plan = plan_of(scenario.layout)
        # Keep the shared layout, so that this run's own copy of it can be freed.
        self._scenario = replace(scenario, layout=plan.layout)
        chart = self.chart = chart_of(plan)
        self._clock_s = seconds_of(scenario.clock)
        if scenario.traffic == "services" and not self._clock_s:
            self._clock_s = min((seconds_of(each.at) for each in plan.layout.services), default=0)
        reversed_keys = frozenset(_known(key, plan.keys, "switch") for key in scenario.reversed)
        lamps, words = at_rest(plan, reversed_keys)
        shown = self._shown = dict(lamps)

        cable = self.cable = Cable(seed)
        cable.pair = scenario.pair
        scan = self.scan = Scan(timeline, chart, cable, shown)
        scan.relays.update(words)
        field = Interlocking(timeline, plan, chart, scan, shown, to_ms(scenario.time_release_s))
        self.field = field
        field.switches.start_reversed(reversed_keys)
        self.line = ControlLine(timeline, chart, cable)
        self.traffic = Traffic(timeline, plan, field, self._orders(seed))
        told = Indications(timeline, chart, shown, words)
        selection = Selection(plan, told, field.tracks.trains, self.traffic.facing)
        self.traffic.outlook.called = selection.called
        self.office = Office(timeline, chart, self.line, selection, shown)
        scan.on_heard, self.traffic.on_step = self.office.hear, self._step
        scan.on_truth = Logbook(timeline, chart, plan.names, selection.calls, words).read
        self._automatic = AutomaticRouting(timeline, self.office, self.traffic, scenario.automatic)
        self._readouts = Readouts(self.traffic, self.line)
        self._extras = 0

        faults = Faults(timeline, plan, cable, scan, field, to_ms(scenario.repair_s))
        self.equipment_faults = faults
        self._hand_moves = HandMoves(timeline, selection, field, self.traffic, faults)
        signals = self._signal_watch = SignalWatch(timeline, field, selection, self.traffic.trains)
        switches = SwitchWatch(timeline, field.switches, faults, selection.collared_keys)
        self._switch_watch = switches
        self.line.on_accepted = ControlWatch(chart, field, signals, switches).execute
        self.office.on_switch_called = switches.called

        for wagon in scenario.wagons:
            faults.start(Fault("obstruction", _known(wagon.track, plan.circuits, "track")))
        for each in scenario.faults:
            item = faults.item(each.fault, each.item)
            faults.schedule(Fault(each.fault, item, each.position), each.at_s)

    def _orders(self, seed: int) -> list[Iterator[TrainOrder]]:
        scenario = self._scenario
        for name, times in Counter(order.name for order in scenario.trains).items():
            if times > 1:
                raise InputError(f"{times} trains are named {name}.")
        for order in scenario.trains:
            book(self.plan, order)
        orders = [iter(sorted(scenario.trains, key=lambda order: order.at_s))]
        if scenario.traffic == "day":
            orders.append(day_of_trains(self.plan, seed, self._clock_s))
        elif scenario.traffic == "services":
            if not self.plan.layout.services:
                raise InputError('`traffic` is "services", but the layout has no services.')
            if both := sorted(timetable_of(self.plan).keys() & {x.name for x in scenario.trains}):
                raise InputError(f"A train and one of the layout's services are named {both[0]}.")
            orders.append(own_trains(self.plan, self._clock_s))
        elif scenario.traffic:
            orders.append(steady_trains(self.plan, seed, scenario.traffic))
        return orders

    def _step(self, train: str, signal: str | None, place: str | None) -> None:
        if place:
            self._signal_watch.heading_for(train, place)
        if signal and place:
            self.scan.call(self.office.train_passed(train, signal, place))
        else:
            self.office.describer.put(train, place)
            self._automatic.wake()

    def perform(self, action: Action) -> Refusal | None:
        self.office.by_trainee = not self.timeline.is_scripted
        try:
            return self._operate(action)
        finally:
            self.office.by_trainee = False

    def _operate(self, action: Action) -> Refusal | None:
        office, plan = self.office, self.plan
        match action:
            case do.Entrance(signal, call_on):
                return office.press_entrance(_known(signal, plan.signals, "signal"), call_on)
            case do.Exit(to):
                return office.press_exit(_known(to, plan.names, "exit"))
            case do.Cancel(signal):
                return office.cancel(_known(signal, plan.signals, "signal"))
            case do.Fleet(signal, on):
                return office.fleet(_known(signal, plan.signals, "signal"), on)
            case do.Key(switch, position):
                lie = None if position == "centre" else position
                return office.turn_key(_known(switch, plan.keys, "switch"), lie)
            case do.Collar(button, None, on) if button is not None:
                return office.collar(_known(button, plan.names, "button"), is_key=False, on=on)
            case do.Collar(None, switch, on) if switch is not None:
                return self._collar_key(_known(switch, plan.keys, "switch"), on)
            case do.Collar():
                raise OutOfRangeError("A collar needs either a `button` or a `switch`.")
            case do.HandSignal(signal, to):
                entrance, to = (
                    _known(signal, plan.signals, "signal"),
                    _known(to, plan.names, "exit"),
                )
                return self._hand_moves.hand_signal(entrance, to)
            case do.SetBack(train):
                return self._hand_moves.set_back(str(train))
            case do.Report(fault, item):
                return self._report(fault, self.equipment_faults.item(fault, item))
            case (
                do.Resend()
                | do.SelectPair()
                | do.SendWord()
                | do.FlipControl()
                | do.FlipIndication()
            ):
                return self._work_the_line(action)
        return self._instruct(action)

    def _collar_key(self, key: str, on: bool) -> Refusal | None:
        refusal = self.office.collar(key, is_key=True, on=on)
        if not refusal:
            self._switch_watch.collar_changed(key, on)
        return refusal

    def _report(self, fault: Trouble, item: str) -> Refusal | None:
        refusal = self.equipment_faults.report(fault, item)
        if not refusal and fault == "switch_failed":
            self._switch_watch.maintainer_sent(item)
        return refusal

    def _work_the_line(self, action: Action) -> Refusal | None:
        match action:
            case do.Resend():
                self.timeline.record(events.CONTROLS_RESENT)
                self.office.resend()
            case do.SelectPair(pair):
                if pair == self.cable.pair:
                    return Refusal("already", f"The line is already on the {pair} pair.")
                self.timeline.record(events.PAIR_SELECTED, pair=pair)
                self.cable.pair = pair
                self.scan.call_all()
            case do.SendWord(spaced):
                if self.line.words_waiting >= MOST_WORDS_WAITING:
                    return Refusal(
                        "busy", f"{MOST_WORDS_WAITING} code words are already waiting to be sent."
                    )
                word = spaced.replace(" ", "")
                self.timeline.record(events.WORD_SENT, word=word)
                self.line.send_by_hand(int(word, 2), self.office.by_trainee)
            case do.FlipControl(bit):
                on = self.line.flip(bit, self.office.by_trainee)
                self.timeline.record(events.CONTROL_FLIP_SET, bit=bit, on=on)
            case do.FlipIndication(station, bit):
                _known(station, [str(each) for each in self.chart.stations], "station")
                self.timeline.record(events.INDICATION_FLIP_SET, station=station, bit=bit)
                self.scan.flips[station] = self.scan.flips.get(station, 0) | 1 << WORD_BITS - bit
                self.scan.call(station)
        return None

    def _instruct(self, action: Action) -> Refusal | None:
        match action:
            case do.Inject(fault, item, position):
                faults = self.equipment_faults
                faults.start(Fault(fault, faults.item(fault, item), position))
            case do.Repair(fault, item):
                self.equipment_faults.mend(fault, None if item is None else str(item))
            case do.SendTrain(start, to):
                if len(self.traffic.waiting) >= MOST_WAITING:
                    return Refusal("busy", f"{MOST_WAITING} trains are already waiting to come on.")
                order = TrainOrder(f"X{self._extras + 1}", start, to, self.timeline.now_ms / 1000)
                try:
                    self.traffic.send(order)
                except InputError as error:
                    raise OutOfRangeError(str(error)) from None
                self._extras += 1
            case do.ClearLine():
                self.timeline.record(events.LINE_CLEARED)
                self.traffic.clear()
            case do.Automatic(on):
                self.timeline.record(events.AUTOMATIC_CHANGED, on=on)
                self._automatic.on = on
                self._automatic.wake()
        return None

    def panel(self) -> Panel:
        entrance, call_on = self.office.entrance or ("", False)
        return {
            **self._shown,
            **self._readouts.panel(),
            **{f"exit_{name}": True for name in self.office.available_exits()},
            **{f"field_wagon_{name}": True for name in sorted(self.field.tracks.wagons)},
            "entrance": entrance,
            "call_on": call_on,
            "pair": self.cable.pair,
            "sending": self.line.busy,
            "start_stored": self.line.start_is_stored,
            "flips": self.line.flips,
            "automatic": self._automatic.on,
            "maintainer": "out" if self.equipment_faults.maintainer.is_out else "free",
        }

    def state(self) -> Panel:
        ended = {name: end for name, _, _, _, end, _, _ in self.traffic.sheet}
        selection = self.office.selection
        return {
            **self.panel(),
            **self.traffic.state(),
            **{f"end_of_{each.name}": ended.get(each.name) for each in self._scenario.trains},
            "routes_locked": len(self.field.locks),
            "keys_turned": len(selection.keys),
            "collars": len(selection.collared_buttons) + len(selection.collared_keys),
            "faults": len(self.equipment_faults.current()),
        }

    def dangers_left(self) -> Sequence[tuple[Danger, str]]:
        return self._switch_watch.left()

    def under_way(self) -> str:
        if self.traffic.running:
            return "A train is still on the panel."
        if self.traffic.coming or self.traffic.waiting:
            return "A train is still due."
        if any(self._shown[f"signal_{name}"] == "time" for name in self.plan.signals):
            return "A time release is still running."
        return "The maintainer is still out." if self.equipment_faults.maintainer.is_out else ""

    def drawing(self) -> dict[str, Any]:
        return draw(self.plan) | {"clock_s": self._clock_s, "view": self._scenario.view}

    def controls(self) -> Sequence[Action]:
        named = self._scenario.trains[:MOST_NAMED_CONTROLS]
        return [*_controls(self.plan), *(do.SetBack(each.name) for each in named)]

    def faults(self) -> dict[str, Action]:
        return {
            self.equipment_faults.offered_as(Fault(fault, item)): do.Inject(fault, item)
            for fault in get_args(Trouble)
            if fault != "obstruction"
            for item in self.equipment_faults.items(fault)
        }

    def records(self) -> dict[str, list[list[Value]]]:
        names = self.plan.names
        rows: list[list[Value]] = [
            ["Train", "From", "Booked to", "Due", "Ended at", "Time", "Delay (s)"]
        ]
        for name, start, to, due_ms, end, at_ms, delay_s in self.traffic.sheet:
            due, at = self._time_of_day(due_ms), self._time_of_day(at_ms)
            rows.append([name, names[start], names[to], due, names[end], at, delay_s])
        return {"train-sheet": rows}

    def _time_of_day(self, at_ms: int) -> str:
        return time_of_day((self._clock_s + at_ms // 1000) % 86_400)


def _known(item: Item, among: Iterable[str], kind: str) -> str:
    if str(item) not in among:
        raise OutOfRangeError(f"There is no {kind} `{item}`. There are: {one_of(among):.400}.")
    return str(item)


@lru_cache(maxsize=32)
def _controls(plan: Plan) -> Sequence[Action]:
    controls: list[Action] = [do.Resend(), do.SelectPair("main"), do.SelectPair("spare")]
    controls += [do.FlipControl(7), do.FlipIndication(1, 7), do.SendWord("0000101000000000")]
    for name in plan.signals:
        controls += [do.Entrance(name), do.Entrance(name), do.Entrance(name, call_on=True)]
        controls += [do.Cancel(name), do.Fleet(name), do.Collar(name), do.Collar(name, on=False)]
        controls += [do.HandSignal(name, route.exit) for route in plan.routes[name][:1]]
    controls += [do.Exit(name) for name in plan.names] * 2
    for key in plan.keys:
        controls += [do.Key(key, "normal"), do.Key(key, "reversed"), do.Key(key, "centre")]
        controls += [do.Collar(switch=key), do.Report("switch_failed", key)]
    return controls
