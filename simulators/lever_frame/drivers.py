"""Telling the driver of a standing train to go somewhere else, and when that is refused.

It is the way out when two trains wait for each other, or one has been sent the wrong way. The
driver still obeys every signal. But a train may start with no signal in front of it, so the line
as far as the first one must be set, and be free of other trains.
"""

from simulators.kernel.errors import OutOfRangeError, one_of
from simulators.kernel.events import Refusal
from simulators.kernel.timeline import Timeline
from simulators.lever_frame.assessor.authority import Authority, authority_from, authority_of
from simulators.lever_frame.equipment.electrics import Electrics
from simulators.lever_frame.track.plan import LineEnd, Plan, Span, Way
from simulators.lever_frame.trains.journey import Journey
from simulators.lever_frame.trains.traffic import Traffic


def destinations(plan: Plan) -> list[str]:
    return list(dict.fromkeys([*plan.place, *(end.name for end in plan.ends if _is_exit(end))]))


def _is_exit(end: LineEnd) -> bool:
    return end.single_line or not end.entry


class Drivers:
    def __init__(
        self, plan: Plan, traffic: Traffic, electrics: Electrics, timeline: Timeline
    ) -> None:
        self._plan = plan
        self._traffic = traffic
        self._electrics = electrics
        self._timeline = timeline

    def tell(self, train: str, goal: str) -> Refusal | None:
        if goal not in (known := destinations(self._plan)):
            raise OutOfRangeError(f"A train cannot be sent to {goal!r}, only to: {one_of(known)}.")
        journey = next((j for j in self._traffic.journeys.values() if j.name == train), None)
        if journey is None:
            return Refusal("no_train", f"There is no train {train} on the diagram.")
        if journey.status == "wrecked":
            return Refusal("not_ready", f"{train} is wrecked, and cannot move.")
        if journey.is_moving or journey.status not in ("running", "finished"):
            text = f"{train} is not ready. Wait until it is standing, and its stop here is over."
            return Refusal("not_ready", text)
        if journey.place == goal:
            return Refusal("already_there", f"{train} is already there.")
        reverse = not self._can_reach(journey, goal, reverse=False)
        if reverse and not self._can_reach(journey, goal, reverse=True):
            text = f"{train} cannot reach “{goal}” in one move. Send it to another place first."
            return Refusal("no_way", text)
        if why := self._why_unsafe(journey, goal, reverse=reverse):
            text = f"The line is not safe for {train} to move. Make it safe, then tell the driver."
            return Refusal("line_not_safe", text, why)
        journey.send_to(goal, reverse=reverse)
        return None

    def _can_reach(self, journey: Journey, goal: str, *, reverse: bool) -> bool:
        way, head_m, _ = journey.movement(reverse=reverse)
        if goal in self._plan.place:
            return bool(self._plan.way_to(way, head_m - journey.train.stock.length_m / 2, goal))
        found = [way]
        for here in found:
            found += [each for each in self._plan.onward(here) if each not in found]
        return any(self._leaves_for(each, goal) for each in found)

    def _leaves_for(self, way: Way, goal: str) -> bool:
        end = self._plan.end_at.get(way.far_end)
        return end is not None and end.name == goal and _is_exit(end)

    def _why_unsafe(self, journey: Journey, goal: str, *, reverse: bool) -> str:
        plan, electrics = self._plan, self._electrics
        ahead = self._stretch(journey, goal, reverse=reverse)
        if ahead is None:
            return f"The points do not lead to “{goal}”, and no signal at danger would stop it."
        for turnout, by in ahead.turnouts:
            points = electrics.points[turnout.lever]
            if not points.detected or by not in (turnout.toe, turnout.leg(points.lie)):
                return f"Points {turnout.lever} are not set for it, and no signal protects them."
        for road, crossing in plan.roads:
            if any(map(road.overlaps, ahead.spans)) and not electrics.is_pulled(crossing.lock):
                return "The gates in front of it are not shut and locked."
        needed = plan.fouled_by(ahead.spans)
        for other in self._traffic.journeys.values():
            taken = other.train.spans(self._timeline.now_ms)
            if other.is_moving or other.status == "standing":
                taken += authority_of(other, plan, electrics).spans
            if other is not journey and any(a.overlaps(b) for a in needed for b in taken):
                return f"{other.name} is on the line in front of it, or may run on to that line."
        return ""

    def _stretch(self, journey: Journey, goal: str, *, reverse: bool) -> Authority | None:
        """The line up to the goal or a signal at danger, or None if the train meets neither."""
        start = journey.movement(reverse=reverse)
        ahead = authority_from(start, self._plan, self._electrics)
        place = self._plan.place.get(goal)
        for index, (way, span) in enumerate(zip(ahead.ways, ahead.spans, strict=True)):
            if place and place.track == way.track.name:
                from_m, to_m = sorted((way.along(span.low_m), way.along(span.high_m)))
                stop_m = min(way.along(place.at_m) + journey.train.stock.length_m / 2, to_m)
                before = {each.track.name for each in ahead.ways[:index]}
                return Authority(
                    ahead.ways[: index + 1],
                    [*ahead.spans[:index], Span.along(way, from_m, stop_m)],
                    [(turnout, by) for turnout, by in ahead.turnouts if by in before],
                )
        if not ahead.ways:
            return ahead if self._leaves_for(start[0], goal) else None
        last, span = ahead.ways[-1], ahead.spans[-1]
        at_signal = max(last.along(span.low_m), last.along(span.high_m)) < last.track.length_m
        return ahead if at_signal or self._leaves_for(last, goal) else None
