"""What goals can ask about a box, beyond its panel, and the words for a goal that was missed."""

from collections.abc import Sequence

from simulators.block.box import Box, End
from simulators.block.trains.train import Train
from simulators.kernel.events import Panel
from simulators.kernel.state_words import StateWords

STATE_WORDS = StateWords(
    {
        "the_frame": "the frame was {value}",
        "the_shelf": "the block shelf was {value}",
        "the_trains": "the trains on the list were {value}",
        r"lever_(\d+)": "lever {0} was {value}",
        r"signal_(\d+)": "signal {0} was at {value}",
        "(left|right)_(?:handle|needle_in)": "the instrument on the {0} was at {value}",
    }
)


def state_of(box: Box, to_pass: Sequence[Train]) -> Panel:
    """Each value depends only on this box's own work, and not on what a neighbour has left."""
    return {
        "the_frame": "not normal" if box.frame.levers.state else "normal",
        "the_shelf": "normal" if all(map(_is_at_rest, box.ends.values())) else "still in use",
        "the_trains": "not all gone" if to_pass else "gone",
    }


def _is_at_rest(end: End) -> bool:
    line, token = end.inbound, end.section.token
    if end.far.rung or end.far.said or end.outbound.unsignalled or end.box.shunt:
        return False
    if token and token.is_at("handed_in", end.road_in.direction):
        return False
    is_normal = line.position == "normal" or end.section.is_failed
    return is_normal and line.stage == "free" and not line.blocked
