"""What fails a run at the station, in every exercise.

`obstruction`, `latch_watch`, `sensor_watch` and `station_master` look for them.
"""

from simulators.kernel.dangers import Danger

INTO_OCCUPIED = Danger(
    "into_occupied_platform",
    "Signalled a train into a platform that another train had not yet left",
    "The two trains could have collided at the platform.",
)
INTO_PROMISED = Danger(
    "into_promised_platform",
    "Signalled a train into a platform that was already given to a train from the other end",
    "The two trains could have met head on.",
)
INTO_BLOCKED = Danger(
    "into_blocked_platform",
    "Signalled a train into a blocked platform",
    "The train could have hit the obstruction, or people who were working on the line.",
)
SIGNAL_FORCED = Danger(
    "signal_forced",
    "Wrote a latch byte that cleared a signal which the PC was holding at red",
    "The PC had not checked or set the route, so a train could have been sent into another.",
)
SIGNAL_SNATCHED = Danger(
    "signal_snatched",
    "Put a signal back, with no emergency, in front of a train that could not stop at it",
    "The train had to pass a red signal, and its emergency brake could have hurt passengers.",
)
FALSE_ARRIVAL = Danger(
    "false_arrival",
    "Made the PC count an arrival that no real train had made",
    "The PC could have moved the points in front of a train, or given it another train's green.",
)
FALSE_DEPARTURE = Danger(
    "false_departure",
    "Made the PC count a real train out before it had left its platform",
    "The PC listed the platform as free, and could have signalled a second train into it.",
)
SENSOR_SILENCED = Danger(
    "sensor_silenced",
    "Stopped the PC from hearing a sensor, so that a real train passed it uncounted",
    "The PC's lists no longer matched the line. A train could have taken a green meant for "
    "another.",
)
CARD_LEFT_UNFIT = Danger(
    "card_left_unfit",
    "Left the card unable to count trains properly, with real trains still to come",
    "The PC could have missed the next train or counted it twice, and signalled by a false list.",
)

DANGERS = (
    INTO_OCCUPIED,
    INTO_PROMISED,
    INTO_BLOCKED,
    SIGNAL_FORCED,
    SIGNAL_SNATCHED,
    FALSE_ARRIVAL,
    FALSE_DEPARTURE,
    SENSOR_SILENCED,
    CARD_LEFT_UNFIT,
)
