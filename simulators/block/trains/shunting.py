"""The engine in a box's siding, which comes out on to the down line and goes back."""

from simulators.block import events
from simulators.block.box import Box
from simulators.block.layout import OUTSIDE, SHUNT_OUT, SIDING
from simulators.kernel.events import Event
from simulators.lever_frame.actions import Trip
from simulators.lever_frame.scenario import TrainOrder

SHUNTER = "Shunter"


def ask(box: Box, stay_s: float) -> None:
    box.shunt = "asked"
    box.timeline.record(events.SHUNT_ASKED)
    trips = (Trip(OUTSIDE, stay_s), Trip(SIDING))
    box.traffic.take_over(TrainOrder(SHUNTER, SIDING, trips, "engine"))


def follow(box: Box, event: Event) -> None:
    place = event.facts.get("place")
    if event.kind == "train_at_signal" and event.facts["signal"] == SHUNT_OUT:
        box.shunt = "out"
    elif event.kind == "train_ready" and place == OUTSIDE:
        box.shunt = "returning"
    elif event.kind == "train_arrived" and place == SIDING:
        box.shunt = ""
