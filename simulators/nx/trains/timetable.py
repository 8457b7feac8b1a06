"""Generated traffic: a seeded day with two rush hours, or a steady flow on any layout."""

from collections import deque
from collections.abc import Iterator
from itertools import count

from simulators.kernel.chance import Chance
from simulators.kernel.events import LONGEST_RUN_S
from simulators.nx.scenario import TrainOrder
from simulators.nx.track.plan import Plan, Way
from simulators.nx.trains.meets import could_meet

# Where a train starts, where it goes, and where it goes back to from a buffer.
Journey = tuple[str, str, str | None]

RECENT = 3
TRIES = 12
HOUR_S = 3600
# Trains in each hour from midnight. The totals, 169 and 168, are the source's; the spread is ours.
DAY = {
    "departing": (2, 1, 0, 0, 0, 2, 7, 15, 15, 7, 4, 4, 4, 4, 4, 8, 22, 28, 18, 8, 5, 4, 4, 3),
    "arriving": (2, 0, 0, 0, 1, 4, 16, 28, 26, 10, 4, 4, 4, 4, 4, 6, 14, 15, 9, 5, 4, 3, 3, 2),
}


def day_of_trains(plan: Plan, seed: int, from_s: int) -> Iterator[TrainOrder]:
    """Those due from a time of day until midnight, in order. They are made an hour at a time."""
    for hour in range(from_s // HOUR_S, 24):
        chance = Chance(seed, f"hour {hour}")
        orders = []
        recent: deque[Way] = deque(maxlen=RECENT)
        for odd, (way, counts) in enumerate(DAY.items()):
            for index, at_s in enumerate(_spread(chance, counts[hour])):
                number = 101 + odd + 2 * (sum(counts[:hour]) + index)
                journey = _journey(plan, chance, way, recent)
                if journey and (due_s := hour * HOUR_S + at_s - from_s) >= 0:
                    orders.append(TrainOrder(str(number), *journey[:2], due_s, journey[2]))
        yield from sorted(orders, key=lambda order: order.at_s)


def steady_trains(plan: Plan, seed: int, per_hour: int) -> Iterator[TrainOrder]:
    chance, numbers = Chance(seed, "steady traffic"), count(101)
    recent: deque[Way] = deque(maxlen=RECENT)
    if not any(plan.ends_from(start) for start in plan.run_ins):
        return
    for hour in range(LONGEST_RUN_S // HOUR_S):
        for index, at_s in enumerate(_spread(chance, per_hour)):
            # Nobody should wait minutes for the first train.
            due_s = hour * HOUR_S + at_s if hour or index else min(at_s, 10)
            if journey := _journey(plan, chance, chance.pick(list(DAY)), recent):
                yield TrainOrder(str(next(numbers)), *journey[:2], due_s, journey[2])


def _spread(chance: Chance, trains: int) -> list[int]:
    """Seconds past the hour: one train in each equal share of it."""
    share = HOUR_S // max(trains, 1)
    return [index * share + chance.between(0, share * 2 // 3) for index in range(trains)]


def _journey(plan: Plan, chance: Chance, way: str, recent: deque[Way]) -> Journey | None:
    flows = [flow for flow in plan.layout.flows if flow.way == way] or plan.layout.flows
    if flows:
        flow = chance.pick([flow for flow in flows for _ in range(flow.share)])
        return flow.start, flow.to, None
    starts = [start for start in plan.run_ins if plan.ends_from(start)]
    if not starts:
        return None
    starts = [each for each in starts if not plan.ends[each].buffer] or starts
    length_m = plan.layout.train_length_m
    # Look for a journey that differs from the last, and need not wait for those before it.
    for _ in range(TRIES):
        start = chance.pick(starts)
        to = chance.pick(list(plan.ends_from(start)))
        routes = plan.journey(start, to)
        meets = any(could_meet((routes, length_m), (each, length_m)) for each in recent)
        if not meets and not (recent and recent[-1][0] is routes[0]):
            break
    recent.append(routes)
    ways_out = [end for end in plan.ends_from(to) if not plan.ends[end].buffer]
    # A line by which no train can come in is the line that is meant for leaving.
    ways_out = [end for end in ways_out if end not in plan.run_ins] or ways_out
    turns = plan.ends[to].buffer and ways_out and can_turn(plan, to, length_m)
    return start, to, chance.pick(ways_out) if turns else None


def can_turn(plan: Plan, end: str, length_m: float) -> bool:
    """Whether a train at this buffer stands wholly behind a signal that can send it back."""
    return end in plan.run_ins and plan.run_ins[end].length_m > length_m
