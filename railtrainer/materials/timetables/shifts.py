"""Exercises made from a timetable: free play on it, and graded shifts by hand."""

import math
from collections.abc import Sequence
from typing import Any

import msgspec

from simulators.grading.exercise import FORMAT
from simulators.grading.variants import escape_references
from simulators.kernel.chance import Chance
from simulators.kernel.errors import InputError
from simulators.kernel.words import counted
from simulators.station.model_master import WorkedShift, work_shift
from simulators.station.scenario import DEPARTURE
from simulators.station.trains.bookings import LEAD_IN_S
from simulators.station.trains.timetable import MOST_PLATFORMS, Train, platforms_of, short_time

MOST_TRAINS = 60
# With fewer trains, pressing at random would pass unless one refused order were enough to fail.
ENOUGH_TRAINS = 3
LONGEST_SHIFT_S = 4 * 3600
DISRUPTED_VARIANTS = 4
SPARE_S = 600
POINTS_A_TRAIN = 10
# What a station master loses who takes this long over each order is not held against anyone.
UNHURRIED_MS = 10_000
LONG_DELAY_MIN = 3

WAYS = {
    "manual": "You are the station master. **Accept** each train when it is offered and its "
    "platform is clear, and give it its **departure** when it is ready.",
    "traffic": "The trains run to your timetable and work the sensors, and the PC signals them.",
    "switches": "Work the four sensor switches yourself. The PC takes each arrival for the next "
    "train of that direction in your timetable.",
}
SHIFT_BRIEF = """You are the station master from **{start}**, with **{trains}** to work.

Work every train through safely and on time, at its booked platform where you can. Each whole \
minute that a train loses here costs marks. **Stopping a non-stop train, or holding any train for \
three minutes, fails the shift**, unless the traffic left you no good choice.
"""
DISRUPTED_BRIEF = """
Expect late trains and failures.
"""
SHIFT_METHOD = """1. **Accept** each train when it is offered and its platform is clear.
2. If the platform is not clear, let the train wait or change its platform.
3. Give each its **departure** when it is ready. A non-stop train needs that before it arrives.
4. Two routes that cross cannot be set together. Serve first the train that needs its route first.

Nothing checks the platform but you: **signalling a train into an occupied or blocked platform \
fails the shift.**
"""
DISRUPTED_METHOD = """
If a train passes a departure sensor and the PC does not count it out, work that switch by hand.
"""
SHIFT_TESTS = "You can find each train a clear platform, and keep the trains to time."
# Every refusal of an order.
SLIPS = (
    "already_there",
    "approach_locked",
    "gone",
    "line_in_use",
    "no_train",
    "not_accepted",
    "not_first",
    "not_offered",
    "not_ready",
    "overrun",
    "route_conflict",
    "route_set",
    "wrecked",
)


def free_play(*, key: int, name: str, trains: Sequence[Train], way: str) -> dict[str, Any]:
    scenario = _scenario(name, trains)
    scenario |= {"mode": "manual"} if way == "manual" else {"traffic": way == "traffic"}
    document = {
        "format": FORMAT,
        "id": f"timetable-{key}-{way}",
        "simulator": "station",
        "title": name,
        "brief": f"{WAYS[way]}\n\nNothing here is marked.",
        "scenario": scenario,
    }
    return escape_references(document)


def trains_between(trains: Sequence[Train], from_s: int, to_s: int | None) -> list[Train]:
    chosen = [t for t in trains if from_s <= t.arrival_s and (to_s is None or t.arrival_s <= to_s)]
    if not chosen:
        raise InputError("No train arrives in that time.")
    return chosen


def graded_shift(
    *, title: str, name: str, trains: Sequence[Train], disrupted: bool
) -> dict[str, Any]:
    """A shift whose model solution is worked out here. What the model loses costs nobody marks."""
    if len(trains) > MOST_TRAINS:
        raise InputError(
            f"A shift has at most {MOST_TRAINS} trains, and that time has {len(trains)}."
        )
    if max(train.departure_s for train in trains) - trains[0].arrival_s > LONGEST_SHIFT_S:
        raise InputError(f"A shift's trains must all leave within {LONGEST_SHIFT_S // 3600} hours.")
    base = _scenario(name, trains) | {"mode": "manual"}
    scenario: dict[str, Any] = base | {"late": [], "faults": []}
    solution: list[dict[str, Any]] = []
    allowances: list[dict[str, Any]] = []
    took_s = 0
    days = list(range(1, DISRUPTED_VARIANTS + 1 if disrupted else 2))
    for day in days:
        trouble = _disruption(trains, day) if disrupted else {}
        worked, unhurried = work_shift(base | trouble), work_shift(base | trouble, UNHURRIED_MS)
        only = {"only": {"day": day}} if disrupted else {}
        for key, items in trouble.items():
            scenario[key] += [item | only for item in items]
        solution += [line | only for line in worked.solution]
        allowances += [each | only for each in _allowances(len(trains), worked, unhurried)]
        took_s = max(took_s, worked.took_s, unhurried.took_s)
    start = short_time((trains[0].arrival_s - LEAD_IN_S) // 60 * 60 % (24 * 3600))
    brief = SHIFT_BRIEF.format(start=start, trains=counted(len(trains), "train"))
    document = {
        "format": FORMAT,
        "id": "shift",
        "simulator": "station",
        "title": title,
        "summary": f"Work {counted(len(trains), 'train')} by hand, from {start}.",
        "lesson": "working-by-hand",
        "brief": brief + DISRUPTED_BRIEF * disrupted,
        "method": SHIFT_METHOD + DISRUPTED_METHOD * disrupted,
        # Even a disrupted shift has so few variants that a classmate's run often fits.
        "same_for_everyone": True,
        "time_limit_s": math.ceil((took_s + SPARE_S) / 60) * 60,
        "scenario": scenario,
        "rubric": _rubric(trains, allowances),
        "solution": solution,
    }
    return escape_references(document | ({"vary": {"day": days}} if disrupted else {}))


def _scenario(name: str, trains: Sequence[Train]) -> dict[str, Any]:
    """A timetable that names only platforms 1 and 3 belongs to a station that has a platform 2."""
    numbers = [int(each) for each in platforms_of(trains) if each.isascii() and each.isdigit()]
    between = (
        [str(n) for n in range(min(numbers), max(numbers))[:MOST_PLATFORMS]] if numbers else []
    )
    fits = len({*between, *platforms_of(trains)}) <= min(2 * len(numbers), MOST_PLATFORMS)
    timetable = msgspec.to_builtins(list(trains))
    return {"name": name, "timetable": timetable, "platforms": between if fits else []}


def _disruption(trains: Sequence[Train], day: int) -> dict[str, list[dict[str, Any]]]:
    chance, first_s = Chance(day, "disruption"), trains[0].arrival_s
    late = chance.shuffled(trains[:-1] or trains)[: max(len(trains) // 5, 1)]
    blocked, missed = chance.pick(trains[1:] or trains), chance.pick(trains[:-1] or trains)
    return {
        "late": [{"train": each.number, "by_s": 60 * chance.between(3, 9)} for each in late],
        "faults": [
            {
                "fault": "platform_blocked",
                "platform": blocked.platform,
                "at_s": max(blocked.arrival_s - first_s - LEAD_IN_S, 0),
                "for_s": 600,
            },
            {
                "fault": "sensor_failed",
                "sensor": DEPARTURE[missed.direction],
                "at_s": missed.arrival_s - first_s,
                "for_s": 1200,
            },
        ],
    }


def _allowances(trains: int, *ways: WorkedShift) -> list[dict[str, Any]]:
    """Each departure fits one of the deductions for lost time, so that it is charged once."""
    possible = trains * POINTS_A_TRAIN
    long_min = max(way.longest_delay_min for way in ways) + LONG_DELAY_MIN
    departed: dict[str, Any] = {"event": "train_departed"}
    halts = []
    if not any(way.halted for way in ways):
        halt = {
            "id": "halted",
            "text": "Stopped a non-stop train",
            "on": departed | {"halted": True},
            "points": possible / 10,
            "essential": True,
            "because": "A non-stop train needs its platform and its departure before it comes.",
        }
        halts, departed = [halt], departed | {"halted": False}
    return [
        *halts,
        {
            "id": "long-delay",
            "text": f"Delayed a train by {long_min} minutes or more",
            "on": departed | {"delay_min": {"min": long_min}},
            "per": "delay_min",
            "points": possible * 2 / 100,
            "essential": True,
        },
        {
            "id": "delay",
            "text": "Delayed a train",
            "on": departed | {"delay_min": {"max": long_min - 1}},
            "per": "delay_min",
            "free": max(way.delay_min for way in ways),
            "points": possible * 2 / 100,
        },
        {
            "id": "moved",
            "text": "Sent more trains to other platforms than was needed",
            "on": {"event": "train_departed", "as_booked": False},
            "free": max(way.replatformed for way in ways),
            "points": possible / 100,
            "because": "Each change sends passengers to another platform. Choose one that the "
            "next trains will not need.",
        },
    ]


def _rubric(trains: Sequence[Train], allowances: list[dict[str, Any]]) -> dict[str, Any]:
    steps = [
        {
            "id": f"train-{place}",
            "text": f"Work {train.title} through the station",
            "on": {"event": "train_departed", "train": train.number},
            "points": POINTS_A_TRAIN,
            "hint": f"{train.number} is booked at platform {train.platform} at "
            f"{short_time(train.arrival_s)}. Accept it into a clear platform, and give it its "
            f"departure {'when it is ready' if train.stops else 'before it gets there'}.",
        }
        for place, train in enumerate(trains, 1)
    ]
    refused = {
        "id": "refused",
        "text": "Gave an order that could not be carried out",
        "on": {"event": "refused", "rule": list(SLIPS)},
        "free": 2,
        "points": len(trains) * POINTS_A_TRAIN / 100,
    }
    if len(trains) < ENOUGH_TRAINS:
        refused |= {"free": 0, "points": len(trains) * POINTS_A_TRAIN / 4}
    return {
        "tests": SHIFT_TESTS,
        "steps": steps,
        "goals": [{"id": "clear", "text": "Every train has left", "state": {"trains_to_go": 0}}],
        "deductions": [*allowances, refused],
    }
