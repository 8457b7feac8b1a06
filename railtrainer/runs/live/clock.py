"""Real seconds to simulated milliseconds."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Clock:
    """It read `at_ms` at the real moment `since_s`."""

    at_ms: int
    since_s: float
    speed: int = 1
    paused: bool = False

    def read_ms(self, now_s: float) -> int:
        elapsed_s = 0 if self.paused else max(now_s - self.since_s, 0)
        return self.at_ms + int(elapsed_s * 1000 * self.speed)

    def moment_of(self, at_ms: int) -> float | None:
        """The real moment by which it reads `at_ms`, or None if it is stopped."""
        return None if self.paused else self.since_s + (at_ms + 1 - self.at_ms) / 1000 / self.speed

    def changed(self, now_s: float, *, speed: int | None, paused: bool | None) -> "Clock":
        paused = self.paused if paused is None else paused
        return Clock(self.read_ms(now_s), now_s, speed or self.speed, paused)
