"""The acts and omissions that fail a lever frame run. The `assessor` detects them."""

from simulators.kernel.dangers import Danger

POINTS_MOVED = Danger(
    "points_moved",
    "Moved points under a train, or in front of a train with no signal at danger to stop it",
    "The train could have been derailed, or turned on to a line where another train stood.",
)
POINTS_UNBOLTED = Danger(
    "points_unbolted",
    "Had facing points unbolted under a train, or in front of a train signalled over them",
    "The blades could have opened under the wheels and derailed the train.",
)
GATES_UNLOCKED = Danger(
    "gates_unlocked",
    "Had the gates unlocked while a train was on the level crossing or signalled over it",
    "The gates could have swung across the line, and let road traffic in front of the train.",
)
GATES_OPEN = Danger(
    "gates_open",
    "Had the gates open to the road while a train was on the level crossing or signalled over it",
    "The train could have hit the gates, or the people and vehicles on the crossing.",
)
SIGNAL_TAKEN_AWAY = Danger(
    "signal_taken_away",
    "Put a signal back in front of a moving train whose driver had been shown that it was clear",
    "The driver might not have stopped in time, and would have run on to an unprotected line.",
)
LINE_OCCUPIED = Danger(
    "line_occupied",
    "Cleared a signal for a line that a train was on or was fouling",
    "A train that obeyed the signal could have run into the other one.",
)
CONFLICTING_MOVE = Danger(
    "conflicting_move",
    "Cleared a signal across or against the path of a train that was already signalled",
    "The two trains could have reached the same place together and collided.",
)
TRAIN_UNPROTECTED = Danger(
    "train_unprotected",
    "Left a signal clear behind a train that was still beyond it, with another train coming",
    "The second driver was told that the line was clear, and could have run into the first train.",
)
FALSE_DISTANT = Danger(
    "false_distant",
    "Showed a driver a clear distant while one of its stop signals was at danger",
    "The driver would not have braked, and could have passed the stop signal at danger.",
)
TECHNICIAN_AT_POINTS = Danger(
    "technician_at_points",
    "Moved points, or signalled a train over them, while the technician was working on them",
    "The technician could have been trapped by the blades or hit by the train.",
)
LINE_LEFT_WRONG = Danger(
    "line_left_wrong",
    "Left points or gates set against a train that started with no signal in front of them",
    "Nothing told the driver to stop, so the train was bound to run into them.",
)

DANGERS = (
    POINTS_MOVED,
    POINTS_UNBOLTED,
    GATES_UNLOCKED,
    GATES_OPEN,
    SIGNAL_TAKEN_AWAY,
    LINE_OCCUPIED,
    CONFLICTING_MOVE,
    TRAIN_UNPROTECTED,
    FALSE_DISTANT,
    TECHNICIAN_AT_POINTS,
    LINE_LEFT_WRONG,
)
