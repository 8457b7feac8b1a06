"""Correcting the PC's lists from what is really on the line, after it has miscounted."""

from msgspec.structs import replace

from simulators.kernel.events import Refusal
from simulators.station import events
from simulators.station.equipment.bench import NO_PROGRAM
from simulators.station.equipment.wiring import Equipment
from simulators.station.trains.journey import STOP_M
from simulators.station.trains.timetable import DIRECTIONS

NO_TRAFFIC = Refusal(
    "no_train",
    "No real trains are running, so there is nothing to check the lists against.",
    "Use Put next to change the order of arrivals.",
)


def correct_lists(equipment: Equipment) -> Refusal | None:
    traffic, running, routines = equipment.traffic, equipment.running, equipment.routines
    if traffic is None or running is None or routines is None:
        return NO_TRAFFIC
    if equipment.computer.state == "none":
        return NO_PROGRAM
    now_ms = equipment.timeline.now_ms
    in_sight = [each for each in traffic.journeys.values() if each.motion]
    for journey in in_sight:
        if journey.is_moving(now_ms) or journey.overrun or journey.wrecked:
            number = journey.train.number
            return Refusal(
                "train_moving",
                f"The lists cannot be corrected yet, because of {number}.",
                "Wait until every train in sight is standing at a signal or at a platform.",
                {"train": number},
            )
    equipment.timeline.record(events.LISTS_CORRECTED)
    unseen = {*running.to_come, *(j.train for j in traffic.journeys.values() if not j.motion)}
    # An order that someone has set with Put next is kept. Trains counted too soon go before it.
    listed = [train for way in DIRECTIONS for train in routines.expected[way] if train in unseen]
    miscounted = unseen.difference(listed)
    # A train that has already drawn out of its platform must be the first to leave.
    standing = sorted(
        (each for each in in_sight if each.is_in), key=lambda j: j.can_stop_at(STOP_M, now_ms)
    )
    routines.start_afresh(
        [(replace(each.train, platform=each.platform), each.ready) for each in standing],
        [each.train for each in in_sight if not each.is_in],
        [*(train for train in equipment.bookings.trains if train in miscounted), *listed],
    )
    return None
