"""Checking that a train can do what its order says, and that stray vehicles fit the section."""

from simulators.axle_counter.scenario import MOST_AXLES, Parting, Rake, Stray, TrainOrder
from simulators.axle_counter.trains.vehicles import VEHICLES, Formation, VehicleKind, formation
from simulators.kernel.errors import OutOfRangeError

# Vehicles are gained and lost at least this far inside the heads.
CLEAR_M = 50


def kinds_of(rake: Rake) -> tuple[VehicleKind, ...]:
    return tuple(group.kind for group in rake for _ in range(group.count))


def parting_m(parts: Parting, length_m: int) -> float:
    return length_m / 2 if parts.at_m is None else parts.at_m


def check_order(order: TrainOrder, length_m: int) -> None:
    problem = _problem(order, length_m)
    if problem:
        raise OutOfRangeError(f"Train {order.name} {problem}.")


def stray_formation(stray: Stray, length_m: int) -> Formation:
    vehicles = formation(kinds_of(stray.vehicles))
    if not CLEAR_M <= stray.at_m <= length_m - CLEAR_M - vehicles.length_m:
        raise OutOfRangeError(
            f"The stray vehicles cannot stand at {stray.at_m:g} m: "
            f"they are {vehicles.length_m:.0f} m long, "
            f"and all of them must be {CLEAR_M} m inside the {length_m} m section."
        )
    return vehicles


def _problem(order: TrainOrder, length_m: int) -> str:
    groups = [*order.vehicles, *(group for stop in order.stops for group in stop.attach)]
    axles = sum(len(VEHICLES[group.kind].axles_m) * group.count for group in groups)
    if axles > MOST_AXLES:
        return f"has {axles} axles, and the most is {MOST_AXLES}"
    if not order.vehicles or not order.vehicles[0].kind.startswith("loco"):
        return "needs a locomotive as its first vehicle"
    vehicles = formation(kinds_of(order.vehicles))
    last_m = -1.0
    for number, stop in enumerate(order.stops, 1):
        if not last_m < stop.at_m <= length_m:
            return f"must have its stops in order, within the section's {length_m} m"
        if stop.then == "back" and (number < len(order.stops) or order.parts):
            return "can neither stop again nor part once it has turned back"
        last_m = stop.at_m
        if stop.detach:
            if stop.detach >= len(vehicles.kinds):
                return f"cannot detach {stop.detach} of its {len(vehicles.kinds)} vehicles"
            if problem := _outside(vehicles, stop.at_m, length_m):
                return f"cannot detach vehicles {problem}"
            vehicles = formation(vehicles.kinds[: -stop.detach])
        vehicles = formation(vehicles.kinds + kinds_of(stop.attach))
        if stop.attach and (problem := _outside(vehicles, stop.at_m, length_m)):
            return f"cannot attach vehicles {problem}"
    if order.parts:
        at_m = parting_m(order.parts, length_m)
        if order.parts.vehicles >= len(vehicles.kinds):
            return (
                f"cannot leave {order.parts.vehicles} of its {len(vehicles.kinds)} vehicles behind"
            )
        if at_m <= last_m:
            return "can part only after its last stop"
        if problem := _outside(vehicles, at_m, length_m):
            return f"cannot part {problem}"
    return ""


def _outside(vehicles: Formation, at_m: float, length_m: int) -> str:
    if vehicles.length_m + CLEAR_M <= at_m <= length_m - CLEAR_M:
        return ""
    return (
        f"at {at_m:g} m: it is {vehicles.length_m:.0f} m long, "
        f"and all of it must be {CLEAR_M} m inside the {length_m} m section"
    )
