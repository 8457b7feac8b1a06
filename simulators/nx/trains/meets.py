"""Which journeys must not be under way together, because they could meet nose to nose."""

from functools import lru_cache

from simulators.nx.track.legs import Leg
from simulators.nx.track.plan import Way

# The routes of a journey, and the length of the train that makes it.
Journey = tuple[Way, float]


@lru_cache(maxsize=8192)
def could_meet(one: Journey, other: Journey) -> bool:
    return _stands_in_the_way(one, other[0]) or _stands_in_the_way(other, one[0])


def _stands_in_the_way(journey: Journey, way: Way) -> bool:
    """Whether, waiting at some signal, a train would block another that is not simply following."""
    legs = {leg for route in way for leg in route.legs}
    needs = {circuit for route in way for circuit in route.needs}
    behind: list[Leg] = []
    for route in journey[0]:
        behind += route.legs
        left_m = journey[1] + 10
        for leg in reversed(behind):
            if leg.circuit in needs and (leg not in legs or leg.back in legs):
                return True
            left_m -= leg.length_m
            if left_m <= 0:
                break
    return False
