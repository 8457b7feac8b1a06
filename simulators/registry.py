"""Every simulator, in the order a student meets them."""

from simulators.axle_counter.simulator import AXLE_COUNTER
from simulators.block.simulator import BLOCK
from simulators.kernel.core import Simulator
from simulators.kernel.errors import InputError, one_of
from simulators.lever_frame.simulator import LEVER_FRAME
from simulators.nx.simulator import NX
from simulators.station.simulator import STATION
from simulators.vcd.simulator import VCD

__all__ = ["SIMULATORS", "simulator_named"]

SIMULATORS: dict[str, Simulator] = {
    each.name: each for each in (LEVER_FRAME, STATION, AXLE_COUNTER, VCD, NX, BLOCK)
}


def simulator_named(name: str) -> Simulator:
    if name not in SIMULATORS:
        raise InputError(
            f"There is no simulator {name!r}. The simulators are: {one_of(SIMULATORS)}."
        )
    return SIMULATORS[name]
