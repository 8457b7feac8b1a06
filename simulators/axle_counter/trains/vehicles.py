"""Rolling stock. The dimensions are typical of broad-gauge stock, and are of no one class."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from simulators.axle_counter.equipment.signal_chain import FULL_SIZE_WHEEL, Wheel

VehicleKind = Literal["loco_4", "loco_6", "coach", "wagon", "van"]


@dataclass(frozen=True)
class Vehicle:
    # One letter, by which the panel knows it.
    code: str
    length_m: float
    # From either end: every vehicle is the same both ways round.
    axles_m: tuple[float, ...]
    wheel: Wheel


VEHICLES: dict[VehicleKind, Vehicle] = {
    "loco_4": Vehicle("b", 18.2, (2.6, 5.4, 12.8, 15.6), FULL_SIZE_WHEEL),
    "loco_6": Vehicle("c", 20.6, (2.4, 4.3, 6.2, 14.4, 16.3, 18.2), FULL_SIZE_WHEEL),
    "coach": Vehicle("p", 22.3, (2.3, 5.2, 17.1, 20.0), Wheel(230, 0.94)),
    "wagon": Vehicle("w", 10.7, (1.1, 3.1, 7.6, 9.6), Wheel(240, 0.97)),
    "van": Vehicle("v", 8.8, (1.95, 6.85), Wheel(240, 0.97)),
}


@dataclass(frozen=True)
class Formation:
    """Coupled vehicles, from the front. `behind_m` is how far each axle is behind the front."""

    kinds: tuple[VehicleKind, ...]
    codes: str
    length_m: float
    behind_m: tuple[float, ...]
    wheels: tuple[Wheel, ...]

    @property
    def axles(self) -> int:
        return len(self.wheels)


@lru_cache(maxsize=256)
def formation(kinds: tuple[VehicleKind, ...]) -> Formation:
    vehicles = [VEHICLES[kind] for kind in kinds]
    length_m = 0.0
    behind_m: list[float] = []
    for vehicle in vehicles:
        behind_m += [length_m + axle_m for axle_m in vehicle.axles_m]
        length_m += vehicle.length_m
    wheels = tuple(vehicle.wheel for vehicle in vehicles for _ in vehicle.axles_m)
    codes = "".join(vehicle.code for vehicle in vehicles)
    return Formation(kinds, codes, length_m, tuple(behind_m), wheels)
