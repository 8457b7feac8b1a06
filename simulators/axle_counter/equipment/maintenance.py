"""Adjusting and testing a head."""

from simulators.axle_counter import events
from simulators.axle_counter.actions import Adjust
from simulators.axle_counter.equipment.circuit import Parts
from simulators.axle_counter.equipment.head import Head
from simulators.axle_counter.equipment.signal_chain import WALKING_KMH, shape_of, slow_sweep
from simulators.axle_counter.scenario import why_unusable
from simulators.kernel.errors import OutOfRangeError, one_of
from simulators.kernel.events import Refusal
from simulators.kernel.timeline import Timeline

TRIGGER_PARTS = {"r1_kohm", "r2_kohm", "reference_v"}


def adjust(
    timeline: Timeline, head: Head, action: Adjust, *, has_trimmers: bool = True
) -> Refusal | None:
    fitted = {name: new for name in Parts._fields if (new := getattr(action, name)) is not None}
    is_trimmed = (action.lower_v, action.upper_v) != (None, None)
    if not (fitted or is_trimmed or action.alignment_mm is not None):
        raise OutOfRangeError(
            "`adjust` needs `alignment_mm`, `lower_v` or `upper_v`, "
            f"or one of these parts: {one_of(Parts._fields)}."
        )
    if is_trimmed and fitted.keys() & TRIGGER_PARTS:
        raise OutOfRangeError("`adjust` takes the thresholds or the trigger's parts, but not both.")
    if is_trimmed and not has_trimmers:
        text = "This circuit has no trimmers. To move a threshold, fit other parts."
        return Refusal("no_trimmers", text, facts={"end": head.end})
    parts = head.parts._replace(**fitted)
    if fitted.keys() & TRIGGER_PARTS:
        if text := why_unusable(parts):
            why = "Vref sets where the two thresholds lie, and R2 against R1 sets the gap between."
            return Refusal("thresholds_unusable", text, f"{text} {why}", {"end": head.end})
        lower_v, upper_v = parts.thresholds_v
    else:
        lower_v = round(action.lower_v or head.lower_v, 2)
        upper_v = round(action.upper_v or head.upper_v, 2)
    if lower_v >= upper_v:
        text = "The lower threshold must stay below the upper."
        why = "The gap between them is the hysteresis, which stops one dip counting many times."
        return Refusal("thresholds_crossed", text, why, {"end": head.end})
    if head.has_wheel:
        return _in_use(head)
    if action.alignment_mm is not None:
        head.alignment_mm = action.alignment_mm
    timeline.record(
        events.HEAD_ADJUSTED,
        end=head.end,
        alignment_mm=head.alignment_mm,
        lower_v=lower_v,
        upper_v=upper_v,
        fitted={name: new for name, new in fitted.items() if new != getattr(head.parts, name)},
    )
    head.fit(parts)
    head.trim(lower_v, upper_v)
    head.retune()
    return None


def try_head(
    timeline: Timeline, head: Head, *, names_dip: bool, speed_kmh: int = WALKING_KMH
) -> Refusal | None:
    if head.has_wheel:
        return _in_use(head)
    done = head.test(speed_kmh)
    # A dip is named by its shape at a walk. At speed, the smoothing rounds it off.
    is_named = names_dip and head.has_carrier and speed_kmh == WALKING_KMH
    timeline.record(
        events.HEAD_TESTED,
        end=head.end,
        shape=dip_of(head),
        counts=len(done.counts),
        speed_kmh=speed_kmh,
        chatters=done.chattered,
        lowest_v=done.lowest_v,
        centre_v=done.centre_v,
        named=shape_of(done) if is_named else None,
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
