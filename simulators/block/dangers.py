"""The acts that fail a block working run. The `assessor` detects them.

A box is a lever frame, so those of the frame's dangers that its plan allows are here too.
"""

from simulators.kernel.dangers import Danger
from simulators.lever_frame import dangers as of_the_frame

ACCEPTED_NOT_CLEAR = Danger(
    "accepted_not_clear",
    "Accepted a train while the line was not clear as far as the clearing point",
    "The train could have run into whatever was in the section, or just beyond the home signal.",
)
SENT_WITHOUT_LINE_CLEAR = Danger(
    "sent_without_line_clear",
    "Let a train go towards the next box without Line Clear or the token",
    "Another train or an obstruction could have been in the section.",
)
TAIL_LAMP_NOT_SEEN = Danger(
    "tail_lamp_not_seen",
    "Gave a section up as clear without having seen the train's tail lamp",
    "Part of the train could still have been in the section when the next train was sent.",
)
CLEARED_TOO_SOON = Danger(
    "cleared_too_soon",
    "Gave a section up as clear while a train or an obstruction still needed its protection",
    "The box in rear could have been allowed to send a train towards it.",
)
CLEARING_POINT_FOULED = Danger(
    "clearing_point_fouled",
    "Set the siding points for a shunt after a train had been accepted",
    "A driver who ran a little past the home signal could have hit the shunting engine.",
)
SIGNALLED_TO_OBSTRUCTION = Danger(
    "signalled_to_obstruction",
    "Cleared the home signal, or left it clear for a train, while the line was obstructed",
    "The train could have hit the obstruction.",
)

DANGERS = (
    ACCEPTED_NOT_CLEAR,
    SENT_WITHOUT_LINE_CLEAR,
    TAIL_LAMP_NOT_SEEN,
    CLEARED_TOO_SOON,
    CLEARING_POINT_FOULED,
    SIGNALLED_TO_OBSTRUCTION,
    of_the_frame.POINTS_MOVED,
    of_the_frame.SIGNAL_TAKEN_AWAY,
    of_the_frame.LINE_OCCUPIED,
    of_the_frame.CONFLICTING_MOVE,
    of_the_frame.TRAIN_UNPROTECTED,
    of_the_frame.FALSE_DISTANT,
    of_the_frame.LINE_LEFT_WRONG,
)
