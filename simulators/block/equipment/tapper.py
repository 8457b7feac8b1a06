"""Turning the beats of a bell's tapper into a code."""

# Beats up to this far apart are one group.
SAME_GROUP_MS = 1000
# A longer silence than this ends the code.
LONGEST_PAUSE_MS = 2000
MOST_BEATS, MOST_GROUPS = 99, 5


class Tapper:
    def __init__(self) -> None:
        self._groups: list[int] = []
        self._last_ms = 0

    @property
    def code(self) -> str:
        """What has been tapped so far."""
        return "-".join(map(str, self._groups))

    def beat(self, now_ms: int) -> None:
        is_new_group = not self._groups or now_ms - self._last_ms > SAME_GROUP_MS
        if is_new_group and len(self._groups) < MOST_GROUPS:
            self._groups.append(0)
        self._groups[-1] = min(self._groups[-1] + 1, MOST_BEATS)
        self._last_ms = now_ms

    def finish(self) -> str:
        code, self._groups = self.code, []
        return code
