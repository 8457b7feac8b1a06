"""Adjusting and testing a head."""

from simulators.axle_counter import events
from simulators.axle_counter.actions import Adjust
from simulators.axle_counter.equipment.head import Head
from simulators.axle_counter.equipment.signal_chain import shape_of, slow_sweep
from simulators.kernel.errors import OutOfRangeError
from simulators.kernel.events import Refusal
from simulators.kernel.timeline import Timeline


def adjust(timeline: Timeline, head: Head, action: Adjust) -> Refusal | None:
    if (action.alignment_mm, action.lower_v, action.upper_v) == (None, None, None):
        raise OutOfRangeError("`adjust` needs `alignment_mm`, `lower_v` or `upper_v`.")
    alignment_mm = head.alignment_mm if action.alignment_mm is None else action.alignment_mm
    lower_v = round(action.lower_v or head.lower_v, 2)
    upper_v = round(action.upper_v or head.upper_v, 2)
    if lower_v >= upper_v:
        text = "The lower threshold must stay below the upper."
        why = "The gap between them is the hysteresis, which stops one dip counting many times."
        return Refusal("thresholds_crossed", text, why, {"end": head.end})
    if head.has_wheel:
        return _in_use(head)
    timeline.record(
        events.HEAD_ADJUSTED,
        end=head.end,
        alignment_mm=alignment_mm,
        lower_v=lower_v,
        upper_v=upper_v,
    )
    head.alignment_mm, head.lower_v, head.upper_v = alignment_mm, lower_v, upper_v
    head.retune()
    return None


def try_head(timeline: Timeline, head: Head, *, names_dip: bool) -> Refusal | None:
    if head.has_wheel:
        return _in_use(head)
    done = head.test()
    timeline.record(
        events.HEAD_TESTED,
        end=head.end,
        shape=dip_of(head),
        counts=len(done.counts),
        lowest_v=done.lowest_v,
        centre_v=done.centre_v,
        named=shape_of(done) if names_dip and head.has_carrier else None,
    )
    return None


def dip_of(head: Head) -> str:
    """The shape that a test would show now."""
    return shape_of(slow_sweep(head.setting)) if head.has_carrier else "none"


def _in_use(head: Head) -> Refusal:
    text = f"A wheel is on head {head.end.upper()}."
    return Refusal(
        "wheel_on_head", text, "Nobody can work on it until the train has gone.", {"end": head.end}
    )
