"""The unit's cycles: what each shows, how long it lasts and what follows it."""

from dataclasses import dataclass
from functools import lru_cache

from simulators.kernel.events import to_ms
from simulators.vcd.scenario import ProfileName, Times

WATCHDOG_MS = 200
SELF_TEST_S = 2
SUPPRESSED_BELOW_KMH = 2


@dataclass(frozen=True, slots=True)
class Cycle:
    name: str
    label: str
    lasts_ms: int | None
    then: str | None
    # Which of `yellow`, `red`, `buzzer` and `brake` are on.
    outputs: tuple[str, ...]


# Those in which the unit is waiting for a sign of life.
WATCHING = ("delay", "warning_1", "warning_2")
# Those that hold the brake on until a reset.
LATCHED = ("penalty_1", "penalty_2", "fault")

PROFILES: dict[ProfileName, Times] = {
    "electric": Times(delay_s=60, warning_1_s=8, warning_2_s=8, penalty_s=32, fault_s=32),
    "diesel": Times(delay_s=60, warning_1_s=17, warning_2_s=17, penalty_s=34, fault_s=34),
}


@lru_cache(maxsize=256)
def cycles_of(profile: ProfileName, own: Times) -> dict[str, Cycle]:
    usual = PROFILES[profile]
    penalty = "yellow buzzer brake" if profile == "electric" else "yellow brake"
    table = (
        ("delay", "Delay", own.delay_s or usual.delay_s, "warning_1", ""),
        ("warning_1", "Warning 1", own.warning_1_s or usual.warning_1_s, "warning_2", "yellow"),
        (
            "warning_2",
            "Warning 2",
            own.warning_2_s or usual.warning_2_s,
            "penalty_1",
            "yellow buzzer",
        ),
        ("penalty_1", "Penalty 1", own.penalty_s or usual.penalty_s, "penalty_2", penalty),
        ("penalty_2", "Penalty 2", None, None, penalty),
        ("fault", "Fault", own.fault_s or usual.fault_s, None, "red buzzer brake"),
        ("suppressed", "Suppressed", None, None, ""),
        ("bypassed", "Bypassed", None, None, ""),
        ("off", "Power off", None, None, "brake"),
        ("self_test", "Self-test", SELF_TEST_S, None, "yellow red brake"),
    )
    return {
        name: Cycle(name, label, to_ms(lasts_s) if lasts_s else None, then, tuple(shows.split()))
        for name, label, lasts_s, then, shows in table
    }
