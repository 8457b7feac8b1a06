"""The levers themselves, with their catch handles."""

from simulators.kernel.events import Refusal
from simulators.lever_frame.interlocking.locking import Locking, Obstacle, position
from simulators.lever_frame.interlocking.reasons import explain, holders

HANDS = 2


class Levers:
    """A lever whose catch handle is lifted counts as standing both normal and reversed.

    So its locks apply at once, and its releases come only when the stroke ends.
    """

    def __init__(self, locking: Locking) -> None:
        self.locking = locking
        self.state = 0
        self.lifted: list[int] = []

    def obstacles(self, lever: int) -> list[Obstacle]:
        found = list(self.locking.obstacles(self.state, lever))
        if found or not self.lifted:
            return found
        other = self.lifted[0]
        return [
            *self.locking.obstacles(self.state ^ 1 << other, lever),
            *self.locking.obstacles(self.state ^ 1 << lever, other),
        ]

    def held_by(self, lever: int) -> list[int]:
        if self.locking.is_free(self.state, lever):
            return list(self.lifted)
        return sorted({each for obstacle in self.obstacles(lever) for each in holders(obstacle)})

    def why_not_lift(self, lever: int) -> Refusal | None:
        if len(self.lifted) >= HANDS:
            text = "Both your hands are on catch handles. Let one go first."
            return Refusal("hands_full", text, facts={"lever": lever})
        obstacles = self.obstacles(lever)
        if not obstacles:
            return None
        if self.locking.is_free(self.state, lever):
            why = (
                f"The catch handle of {self.lifted[0]} is lifted, so its locking already applies "
                "and it releases nothing."
            )
        else:
            why = " ".join(dict.fromkeys(explain(obstacle) for obstacle in obstacles))
        text = f"Lever {lever} is locked {position(self.state, lever)}."
        return Refusal("locked", text, why, {"lever": lever})

    def put_all_back(self) -> None:
        self.state, self.lifted = 0, []

    def swing(self, lever: int) -> None:
        self.state ^= 1 << lever
        if lever in self.lifted:
            self.lifted.remove(lever)
