"""Working a section from a test."""

from simulators.axle_counter.simulator import AXLE_COUNTER


def rake(loco="loco_6", **others):
    return [{"kind": loco}, *({"kind": kind, "count": count} for kind, count in others.items())]


def train(start="a", name="T", **more):
    return {"name": name, "start": start, **more}


class Bench:
    def __init__(self, *trains, **scenario):
        self.core = AXLE_COUNTER.start({"length_m": 2000, "trains": trains, **scenario}, 0)

    def do(self, do, **arguments):
        """The rule that refused the action, or None."""
        refusal = self.core.apply(AXLE_COUNTER.read_action({"do": do, **arguments}))
        return refusal and refusal.rule

    def script(self, do, **arguments):
        """The same, done by a script and not by the trainee."""
        self.core.timeline.is_scripted = True
        rule = self.do(do, **arguments)
        self.core.timeline.is_scripted = False
        return rule

    def wait(self, seconds):
        self.core.advance(self.core.timeline.now_ms + round(seconds * 1000))

    def until(self, kind):
        """Run on to the next event of a kind, and give its facts."""
        seen = len(self.facts(kind))
        while len(self.facts(kind)) == seen:
            due_ms = self.core.next_due_ms()
            assert due_ms is not None, f"came to rest with no {kind}"
            self.core.advance(due_ms)
        return self.facts(kind)[seen]

    def facts(self, kind):
        return [event.facts for event in self.core.timeline.events if event.kind == kind]

    def shows(self, *names):
        state = self.core.state()
        return tuple(state[name] for name in names) if len(names) > 1 else state[names[0]]

    @property
    def dangers(self):
        """The names of the dangers raised so far."""
        return [facts["danger"] for facts in self.facts("danger")]

    @property
    def dangers_left(self):
        return [danger.name for danger, _ in self.core.dangers_left()]

    @property
    def signals(self):
        return self.shows("signal_a", "signal_b")
