"""The line that a train may run over with no further word from the signaller."""

from dataclasses import dataclass, field

from simulators.lever_frame.equipment.electrics import Electrics
from simulators.lever_frame.track.plan import Plan, Signal, Span, Turnout, Way
from simulators.lever_frame.trains.journey import Journey


@dataclass
class Authority:
    """From a train's head to the first signal at danger that it can stop at."""

    ways: list[Way] = field(default_factory=list)
    # One for each of `ways`.
    spans: list[Span] = field(default_factory=list)
    # Each turnout on the way, with the track from which the train comes to it.
    turnouts: list[tuple[Turnout, str]] = field(default_factory=list)
    # The clear signals on the way.
    signals: list[Signal] = field(default_factory=list)

    def passes(self, lever: int) -> bool:
        return any(signal.lever == lever for signal in self.signals)


def authority_of(journey: Journey, plan: Plan, electrics: Electrics) -> Authority:
    """A train that is standing for a while has the line on which it will next set off."""
    start = journey.next_movement()
    return authority_from(start, plan, electrics) if start else Authority()


def authority_from(start: tuple[Way, float, float], plan: Plan, electrics: Electrics) -> Authority:
    """`start` is as `Journey.next_movement` gives it."""
    authority = Authority()
    first, head_m, earliest_stop_m = start
    for way, begins_m in plan.ahead(first, electrics.lies()):
        from_m, stop_m = max(head_m - begins_m, 0), None
        for at_m, arms in plan.posts_facing(way):
            if at_m > from_m and stop_m is None:
                clear = [arm for arm in arms if arm.lever in electrics.clear]
                authority.signals += clear
                if not clear and arms[0].kind != "distant" and begins_m + at_m >= earliest_stop_m:
                    stop_m = at_m
        if from_m < way.track.length_m:
            authority.ways.append(way)
            authority.spans.append(Span.along(way, from_m, stop_m or way.track.length_m))
        if stop_m:
            break
        if turnout := plan.turnout_at.get(way.far_end):
            authority.turnouts.append((turnout, way.track.name))
    return authority
