"""A competent signaller, who clears the line one train at a time with a student's own actions."""

from simulators.lever_frame.actions import DropCatch, Pull, Replace, TellDriver
from simulators.lever_frame.assessor.authority import authority_of
from simulators.lever_frame.track.plan import Span


class Signaller:
    """`wait` is given the box and a time, and advances the box to it."""

    def __init__(self, box, wait):
        self.box, self.wait = box, wait
        self.plan, self.journeys = box.frame.plan, lambda: list(box.traffic.journeys.values())
        self.types = {each.number: each.type for each in box.frame.table.levers}

    def settle(self, until=lambda: False):
        while not until() and (due_ms := self.box.next_due_ms()) is not None:
            self.wait(self.box, due_ms)

    def move(self, lever, *, out):
        if self.box.electrics.is_pulled(lever) == out:
            return True
        return self.box.apply(Pull(lever) if out else Replace(lever)) is None

    def clear(self, lever):
        """Pull a lever after its releases, but move no points."""
        rules = (rule for rule in self.box.frame.table.rules if rule.lever == lever)
        for needed in (each for rule in rules for each in rule.reversed):
            if self.types[needed] != "points":
                self.clear(needed)
        return self.move(lever, out=True)

    def put_back(self, *types):
        for lever in list(self.box.levers.lifted):
            self.box.apply(DropCatch(lever))
        for kind in types:
            for lever in (n for n in self.types if self.types[n] == kind):
                self.move(lever, out=False)

    def set_points(self, lies):
        self.put_back("distant", "signal", "lock")
        return all(self.move(lever, out=lie == "reversed") for lever, lie in lies.items())

    def paths(self, way):
        """Each path from this way, with how the points on it must lie."""
        found = [([way], {})]
        for ways, lies in found:
            turnout = self.plan.turnout_at.get(ways[-1].far_end)
            for onward in self.plan.onward(ways[-1]):
                more = {}
                if turnout:
                    on = (ways[-1].track.name, onward.track.name)
                    more[turnout.lever] = "normal" if turnout.normal in on else "reversed"
                if all(lies.get(lever, lie) == lie for lever, lie in more.items()):
                    found.append(([*ways, onward], lies | more))
        return found

    def moves(self, journey):
        """The ways out of the diagram. Failing any, the places that a train can set back to."""
        exits, places = [], []
        for reverse in (False, True):
            way, head_m, _ = journey.movement(reverse=reverse)
            for ways, lies in self.paths(way):
                end = self.plan.end_at.get(ways[-1].far_end)
                if end and (end.single_line or not end.entry):
                    exits.append((end.name, ways, lies, head_m))
                here = (p for p in self.plan.places if p.track == ways[-1].track.name)
                places += [(p.name, ways, lies, head_m) for p in here if len(ways) > 1]
        return exits or places

    def is_free(self, journey, ways, lies, head_m):
        spans = [Span.along(w, head_m if w is ways[0] else 0, w.track.length_m) for w in ways]
        needed, electrics = self.plan.fouled_by(spans), self.box.electrics
        for other in self.journeys():
            body = other.train.spans(self.box.timeline.now_ms)
            if other is not journey and any(a.overlaps(b) for a in needed for b in body):
                return False
            ahead = {each.lever for each, _ in authority_of(other, self.plan, electrics).turnouts}
            for lever, lie in lies.items():
                in_use = other.is_on_points(lever) or (other is not journey and lever in ahead)
                if in_use and electrics.points[lever].lie != lie:
                    return False
        return True

    def work(self, journey, goal, ways, lies, head_m):
        assert self.set_points(lies)
        self.settle()
        if journey.status == "gone" or self.box.apply(TellDriver(journey.name, goal)):
            return journey.status == "gone"
        for way in ways:
            for at_m, arms in self.plan.posts_facing(way):
                self.settle()
                is_ahead = way is not ways[0] or at_m > head_m
                if is_ahead and arms[0].kind != "distant" and journey.status == "running":
                    self.let_past(arms)
        self.settle()
        return True

    def let_past(self, arms):
        events = self.box.timeline.events
        seen = len(events)
        assert any(self.clear(arm.lever) for arm in arms)
        at_post = [arm.lever for arm in arms]
        self.settle(
            lambda: any(
                e.kind == "train_at_signal" and e.facts["signal"] in at_post for e in events[seen:]
            )
        )
        self.put_back("signal")

    def move_one_train(self):
        self.put_back("distant", "signal")
        return any(
            self.is_free(journey, *move[1:]) and self.work(journey, *move)
            for journey in self.journeys()
            for move in self.moves(journey)
        )

    def clear_the_line(self):
        self.put_back("distant", "signal")
        for crossing in self.plan.crossings:
            assert self.clear(crossing.lock)
        self.settle()
        for _ in range(40):
            if not self.move_one_train():
                break
        self.put_back("distant", "signal", "lock", "gates", "gates", "points", "spare")
        self.settle()
