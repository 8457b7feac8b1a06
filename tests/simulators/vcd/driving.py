"""A driver for the cab's tests."""

from simulators.kernel.events import to_ms
from simulators.vcd.simulator import VCD


class Driver:
    def __init__(self, **scenario):
        self.core = VCD.start(scenario, 0)

    def __getitem__(self, name):
        return self.core.state()[name]

    def at(self, seconds):
        self.core.advance(to_ms(seconds))
        return self

    def attempt(self, do, **arguments):
        """The rule that refused the action, or None."""
        refusal = self.core.apply(VCD.read_action({"do": do, **arguments}))
        return refusal and refusal.rule

    def do(self, do, **arguments):
        assert self.attempt(do, **arguments) is None
        return self

    def scripted(self, do, **arguments):
        self.core.timeline.is_scripted = True
        self.core.perform(VCD.read_action({"do": do, **arguments}))
        self.core.timeline.is_scripted = False
        return self

    @property
    def dangers(self):
        """Those that have been raised, and then those that handing in would leave."""
        raised = [event.facts["danger"] for event in self.events("danger")]
        return raised + [danger.name for danger, _ in self.core.dangers_left()]

    def events(self, kind):
        return [event for event in self.core.timeline.events if event.kind == kind]

    @property
    def lcd(self):
        return self["lcd_1"], self["lcd_2"]
