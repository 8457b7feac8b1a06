"""What fails an NX run in every exercise.

The interlocking stops most mistakes, so these are the acts that it cannot stop. `signal_watch`
and `switch_watch` raise them.
"""

from simulators.kernel.dangers import Danger

SIGNAL_TAKEN_AWAY = Danger(
    "signal_taken_away",
    "Put a signal to stop in front of a train that was too near to stop normally",
    "Emergency braking can injure passengers, and the train may still run past the signal.",
)
EARLY_CALL_ON = Danger(
    "early_call_on",
    "Showed a call-on into occupied track to a train that was still running towards the signal",
    "A driver who does not stop first may enter too fast to stop short of what is on the track.",
)
CALL_ON_TO_OBSTRUCTION = Danger(
    "call_on_to_obstruction",
    "Gave a call-on over a track on which a wagon was standing",
    "Only the driver's eyes could then keep the train from hitting the wagon or those moving it.",
)
MAINTAINER_UNPROTECTED = Danger(
    "maintainer_unprotected",
    "Sent the maintainer to a switch, and did not put a collar on its key within 20 seconds",
    "One press of a button could have moved the blades while the maintainer's hands were in them.",
)
COLLAR_REMOVED = Danger(
    "collar_removed",
    "Took the collar off a switch's key before the maintainer had finished with that switch",
    "The maintainer trusts the collar, and could have been trapped by the moving blades.",
)
SWITCH_MOVED_ON_MAINTAINER = Danger(
    "switch_moved_on_maintainer",
    "Moved a switch by its key, a route or a code word, after giving it to the maintainer",
    "A switch machine gives no warning, and can crush a hand or a foot.",
)
COLLAR_BYPASSED = Danger(
    "collar_bypassed",
    "Got past a collar with a code word that was made or changed by hand",
    "The field knows nothing of collars, so a switch or a train could have hit the people that "
    "the collar was protecting.",
)

DANGERS = (
    SIGNAL_TAKEN_AWAY,
    EARLY_CALL_ON,
    CALL_ON_TO_OBSTRUCTION,
    MAINTAINER_UNPROTECTED,
    COLLAR_REMOVED,
    SWITCH_MOVED_ON_MAINTAINER,
    COLLAR_BYPASSED,
)
