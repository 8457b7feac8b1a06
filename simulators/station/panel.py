"""What the station shows: its diagram, its train board, the PC's lists and the card."""

from collections.abc import Iterator
from typing import Any

from simulators.kernel.events import Panel
from simulators.station.equipment import piezo
from simulators.station.equipment.bench import Bench
from simulators.station.equipment.computer import LINES
from simulators.station.equipment.routines import TICKS_A_MINUTE, Routines
from simulators.station.equipment.wiring import Equipment
from simulators.station.scenario import SENSORS
from simulators.station.trains import journey as line
from simulators.station.trains.journey import Journey
from simulators.station.trains.routes import Route
from simulators.station.trains.timetable import DIRECTIONS, Train

# How many trains that have not yet come the board looks ahead to.
BOARD_AHEAD = 8


def drawing(equipment: Equipment) -> dict[str, Any]:
    scenario, bookings = equipment.scenario, equipment.bookings
    return {
        "name": scenario.name,
        "mode": scenario.mode,
        "program": scenario.program,
        "traffic": equipment.traffic is not None,
        "start_s": bookings.start_s,
        "platforms": bookings.platforms,
        "trains": [
            [t.number, t.name, t.direction, t.platform, t.arrival_s, t.stay_s]
            for t in bookings.trains
        ],
        "ticks_a_minute": TICKS_A_MINUTE,
        "piezo": scenario.piezo
        and {
            "sensor": scenario.piezo.sensor,
            "supply_v": piezo.SUPPLY_V,
            "logic_one_v": piezo.LOGIC_ONE_V,
            "lead_ms": piezo.LEAD_MS,
        },
        "line": {
            "arrival_sensor": line.ARRIVAL_SENSOR_M,
            "arrival_signal": line.ARRIVAL_SIGNAL_M,
            "points": line.POINTS_M,
            "platform": line.PLATFORM_M,
            "stop": line.STOP_M,
            "departure_signal": line.DEPARTURE_SIGNAL_M,
            "departure_sensor": line.DEPARTURE_SENSOR_M,
            "length": line.LINE_M,
            "train": line.TRAIN_M,
        },
    }


def panel(equipment: Equipment) -> Panel:
    card, controller, computer = equipment.card, equipment.controller, equipment.computer
    pic, routines, master = card.pic, equipment.routines, equipment.master
    shown: Panel = {
        "status": card.latch ^ 0xFF,
        "latch": card.latch,
        "waiting": ",".join(train.number for train in controller.waiting),
        "blocked": ",".join(sorted(controller.blocked)),
        "held": ",".join(sorted(equipment.bench.held)),
        "lines": pic.lines,
        "irr": pic.irr,
        "isr": pic.isr,
        "imr": pic.imr,
        "irq3": pic.pending() is not None,
        "pic": pic.awaited[0] if pic.awaited else "ready",
        "program": computer.state,
        "program_line": LINES[computer.line] if computer.has_work else "",
        "bus": equipment.bench.cycle,
    }
    for name in SENSORS:
        shown[f"signal_{name}"] = "green" if name in card.greens else "red"
    for platform in equipment.bookings.platforms:
        there = controller.busy.get(platform)
        shown[f"platform_{platform}"] = there.number if there else ""
    for direction in DIRECTIONS:
        shown[f"points_{direction}"] = controller.points.get(direction, "")
        if routines:
            expected, ready = routines.expected[direction], routines.ready[direction]
            shown[f"next_{direction}"] = expected[0].number if expected else ""
            shown[f"out_{direction}"] = ready[0].number if ready else ""
        elif master:
            leaving = master.leaving.get(direction)
            shown[f"out_{direction}"] = leaving.train.number if leaving else ""
    if routines:
        shown["timers"] = ",".join(f"{due} {name}" for name, due in routines.timers.items())
        shown |= _transceiver(equipment.bench)
    if equipment.piezo:
        shown |= _piezo(equipment.piezo)
    if equipment.traffic:
        for name in SENSORS:
            route = equipment.traffic.routes.held.get(name)
            shown[f"route_{name}"] = route.platform if route else ""
            shown[f"lock_{name}"] = _lock(equipment, route) if route else "free"
    _add_board(equipment, shown)
    return shown


def under_way(equipment: Equipment) -> str:
    states = {state for _, state, _ in _rows(equipment)} - {"gone", "wrecked"}
    if equipment.computer.line:
        return "The PC is part of the way through an interrupt."
    if equipment.bench.held:
        return "A switch is still held closed."
    if equipment.piezo and equipment.piezo.is_testing:
        return "A vehicle is still passing the sensor."
    if states - {"expected", "offered"}:
        return "A train is still at the station or on its way in."
    return "A train is still to come." if states and equipment.traffic else ""


def _transceiver(bench: Bench) -> Panel:
    if bench.transfer is None:
        return {"transceiver": "", "bus_sides": ""}
    is_enabled, is_to_card, slot_byte, card_byte = bench.transfer
    sides = "same" if slot_byte == card_byte else "different"
    return {
        "transceiver": f"{int(not is_enabled)},{int(is_to_card)},{slot_byte},{card_byte}",
        "bus_sides": "apart" if bench.cycle.endswith("unselected") else sides,
    }


def _piezo(sensor: piezo.Piezo) -> Panel:
    shown: Panel = {"gain": sensor.gain, "hold_s": sensor.hold_s, "testing": sensor.is_testing}
    if trace := sensor.trace:
        shown["trace"] = f"{trace.start_ms},{trace.peak_mv:.2f},{trace.peak_v:.2f},{trace.counts}"
        shown["trace_axles"] = ",".join(map(str, trace.axles_ms))
        shown["trace_highs"] = ",".join(f"{start} {end}" for start, end in trace.highs_ms)
    return shown


def _lock(equipment: Equipment, route: Route) -> str:
    signal_m = line.ARRIVAL_SIGNAL_M if route.is_arrival else line.DEPARTURE_SIGNAL_M
    if route.journey.passed_m >= signal_m:
        return "in_use"
    return "set" if route.signal in equipment.card.greens else "approach_locked"


def _add_board(equipment: Equipment, shown: Panel) -> None:
    """`board` lists the trains on show, and `train_N` is each one's state, platform, lateness."""
    late_s = equipment.running.reported_s if equipment.running else {}
    numbers = []
    for train, state, platform in _rows(equipment):
        numbers.append(train.number)
        shown[f"train_{train.number}"] = f"{state},{platform},{late_s.get(train.number, 0)}"
    shown["board"] = ",".join(numbers)
    if equipment.traffic:
        for number, journey in equipment.traffic.journeys.items():
            if journey.drawn:
                shown[f"motion_{number}"] = journey.drawn


def _rows(equipment: Equipment) -> Iterator[tuple[Train, str, str]]:
    if equipment.traffic and equipment.running:
        for journey in equipment.traffic.journeys.values():
            yield journey.train, _state(equipment, journey), journey.platform
        altered = equipment.master.altered if equipment.master else {}
        for train in equipment.running.to_come[:BOARD_AHEAD]:
            yield train, "expected", altered.get(train.number, train.platform)
    elif equipment.routines:
        for train, state in _believed(equipment.routines):
            yield train, state, train.platform


def _believed(routines: Routines) -> Iterator[tuple[Train, str]]:
    """With no traffic, the trains are wherever the PC believes them to be."""
    for train in routines.busy.values():
        yield train, "ready" if train in routines.ready[train.direction] else "standing"
    for train in routines.waiting:
        yield train, "held"
    for expected in routines.expected.values():
        for train in expected[: BOARD_AHEAD // 2]:
            yield train, "expected"


def _state(equipment: Equipment, journey: Journey) -> str:
    master, train = equipment.master, journey.train
    if journey.wrecked:
        return "wrecked"
    if journey.passed_m >= line.DEPARTURE_SIGNAL_M:
        return "gone"
    if journey.overrun:
        return "overrun"
    if journey.gives_way_to:
        return "giving_way"
    if master and master.may_leave(train, journey.platform):
        return "leaving" if journey.is_in else "through"
    if journey.is_in and journey.stop_m is None:
        return "leaving"
    if journey.ready or (journey.is_in and not train.stops):
        return "ready"
    if journey.called:
        return "standing"
    if journey.has_platform:
        return "arriving"
    if master and master.is_accepted(journey):
        return "accepted"
    if master and master.traffic.routes.of(journey):
        return "stopping"
    if journey.standing:
        return "held"
    return "approaching" if journey.motion else "offered"
