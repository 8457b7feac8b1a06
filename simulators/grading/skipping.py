"""Skipping a wait. Where a skip stops depends only on what the trainee would have been shown."""

from simulators.grading.play import Play

# A skip must not tell the trainee that nothing more is coming, so it stops after this long anyway.
LONGEST_SKIP_MS = 120_000
# A skip never ends a run, and leaves this much of its time limit.
KEPT_MS = 30_000
# A longer run would take too long to replay.
LAST_SKIP_MS = 4 * 3_600_000


def offers_skipping(play: Play) -> bool:
    return not (play.simulator.tests_waiting or play.exercise.tests_waiting)


def why_cannot_skip(play: Play) -> str:
    if not offers_skipping(play):
        return "Waiting is part of this exercise, so it cannot be skipped."
    if _latest_ms(play) <= play.now_ms:
        return "There is too little time left to skip any of it."
    return ""


def skip(play: Play) -> None:
    """Move time on to the next event that is not secret."""
    until_ms, seen = min(play.now_ms + LONGEST_SKIP_MS, _latest_ms(play)), len(play.events)
    while play.now_ms < until_ms and not play.ending:
        play.advance(min(play.next_due_ms(), until_ms))
        if not all(event.secret for event in play.events[seen:]):
            return
        seen = len(play.events)


def _latest_ms(play: Play) -> int:
    return min(play.limit_ms - KEPT_MS, LAST_SKIP_MS)
