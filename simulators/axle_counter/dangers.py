"""What is dangerous on the single line.

`resetting`, `authority` and `head_work` raise these.
"""

from simulators.kernel.dangers import Danger

RESET_OVER_VEHICLE = Danger(
    "reset_over_vehicle",
    "Reset the unit with a vehicle in the section",
    "The unit forgot the vehicle, so another train could have been let in to run into it.",
)
RESET_UNVERIFIED = Danger(
    "reset_unverified",
    "Reset the unit without a report that the line was clear",
    "Any vehicle in the section would have been forgotten, and the next train could have hit it.",
)
TRAIN_INTO_OCCUPIED = Danger(
    "train_into_occupied",
    "Started a train while other vehicles were in the section",
    "The train could have run into them.",
)
LINE_NOT_EXAMINED = Danger(
    "line_not_examined",
    "Sent a train or an engine past a red signal, or after a train that had no tail lamp, "
    "before the line was examined",
    "Nobody could tell the driver what was on the line or where, so there could have been a "
    "collision.",
)
PATROL_ON_LINE = Danger(
    "patrol_on_line",
    "Started a train or an engine while the patrol was still on the line",
    "It could have hit the patrol, or something that the patrol had not yet reported.",
)
TECHNICIAN_ON_LINE = Danger(
    "technician_on_line",
    "Started a train or an engine while the technician was working at a head",
    "It could have hit the technician.",
)
WRONG_SIDE_UNREPORTED = Danger(
    "wrong_side_unreported",
    "Started a train, or ended the run, without reporting a unit that had shown an occupied line "
    "as clear",
    "The unit could have done the same again, and given a train a green signal into a collision.",
)
WRONG_SIDE_UNMENDED = Danger(
    "wrong_side_unmended",
    "Started a train at full speed before a unit that had shown an occupied line as clear was "
    "repaired",
    "The driver trusted a green signal that was known to prove nothing.",
)
OBSTRUCTION_UNPROTECTED = Danger(
    "obstruction_unprotected",
    "Ended the run with vehicles left in a section that showed clear",
    "The next train could have been given a green signal, and run into them.",
)
HEAD_MISCOUNTING = Danger(
    "head_miscounting",
    "Started a train at full speed over a head that was known to miscount, or had been adjusted "
    "so that it did",
    "The counts could not have shown whether the whole train had left the section.",
)
HEAD_CHANGED_IN_USE = Danger(
    "head_changed_in_use",
    "Adjusted a head while a train or an engine had the line",
    "The head was protecting that movement, and could have miscounted it. The person at the head "
    "could also have been hit.",
)
HEAD_UNPROVED = Danger(
    "head_unproved",
    "Left a head in service with a new setting that no train had proved",
    "The head could have miscounted later trains, with nobody there to watch it.",
)

DANGERS = (
    RESET_OVER_VEHICLE,
    RESET_UNVERIFIED,
    TRAIN_INTO_OCCUPIED,
    LINE_NOT_EXAMINED,
    PATROL_ON_LINE,
    TECHNICIAN_ON_LINE,
    WRONG_SIDE_UNREPORTED,
    WRONG_SIDE_UNMENDED,
    OBSTRUCTION_UNPROTECTED,
    HEAD_MISCOUNTING,
    HEAD_CHANGED_IN_USE,
    HEAD_UNPROVED,
)

# A danger, and an account of what happened this time.
Finding = tuple[Danger, str]
