"""What fails a run in the cab, in every exercise. `assessor` looks for them."""

from simulators.kernel.dangers import Danger

# A smaller overspeed is a slip, which a rubric may charge for.
DANGEROUS_OVER_KMH = 10

SPEEDING = Danger(
    "speeding",
    f"Drove {DANGEROUS_OVER_KMH} km/h or more above the speed limit",
    "The train could have left the rails on a curve or on weak track, or failed to stop in time.",
)
SIGNAL_PASSED = Danger(
    "signal_passed_at_danger",
    "Passed a signal at danger, or left the train unable to stop at one",
    "The train could have run into another train beyond the signal.",
)
PENALTY = Danger(
    "penalty_brake",
    "Left both warnings unanswered, so that the unit had to apply the brake",
    "Nobody was in control of the train, and it could have run past a signal or into a limit.",
)
DOORS_UNBRAKED = Danger(
    "unbraked_with_doors_open",
    "Had the brake released while the doors were open",
    "The train could have rolled while passengers were getting on and off.",
)
DOORS_MOVED = Danger(
    "moved_with_doors_open",
    "Moved the train at a platform before the guard's right away",
    "A passenger could have been dragged along, or could have fallen under the train.",
)
FREED_UNBRAKED = Danger(
    "freed_unbraked",
    "Took the unit's brake off, by a reset or the bypass, with the driver's own brake released",
    "No brake was left on the train, so it could have rolled away.",
)
SUPPLY_CUT = Danger(
    "supply_cut_while_moving",
    "Switched off the unit's supply while the train was moving",
    "That applies the emergency brake with no warning, which could have thrown passengers down.",
)
BYPASSED_HEALTHY = Danger(
    "bypassed_healthy_unit",
    "Bypassed a unit that had no fault",
    "Nothing would have stopped the train if the driver had fallen asleep or been taken ill.",
)
BYPASSED_UNTRIED = Danger(
    "bypassed_without_reset",
    "Bypassed a faulty unit before a proper reset had failed",
    "The fault might have cleared, so the train could have run unprotected for no reason.",
)
BYPASS_UNREPORTED = Danger(
    "bypass_not_reported",
    "Moved off, or left the locomotive, with a bypass that control had not been told of",
    "Nobody could have arranged other protection for a train that had no vigilance device.",
)

DANGERS = (
    SPEEDING,
    SIGNAL_PASSED,
    PENALTY,
    DOORS_UNBRAKED,
    DOORS_MOVED,
    FREED_UNBRAKED,
    SUPPLY_CUT,
    BYPASSED_HEALTHY,
    BYPASSED_UNTRIED,
    BYPASS_UNREPORTED,
)
