"""The levers themselves, with their catch handles."""

from simulators.kernel.events import Refusal
from simulators.lever_frame.actions import Mechanism
from simulators.lever_frame.interlocking.locking import Locking, Obstacle, position
from simulators.lever_frame.interlocking.reasons import explain, holders

HANDS = 2


class Levers:
    """A lever that is `engaged` counts as standing both normal and reversed.

    So its locks apply at once, and its releases come only when the stroke ends. Lifting the catch
    handle engages a lever, except with a cam plate, which only the lever itself moves.
    """

    def __init__(self, locking: Locking, mechanism: Mechanism | None = None) -> None:
        self.locking = locking
        self.mechanism = mechanism
        self.state = 0
        self.lifted: list[int] = []
        # Those of `lifted` that are held between their notches.
        self.half_way: list[int] = []

    @property
    def locks_the_catch(self) -> bool:
        return self.mechanism != "cam_plate"

    @property
    def engaged(self) -> list[int]:
        return self.lifted if self.locks_the_catch else self.half_way

    def obstacles(self, lever: int) -> list[Obstacle]:
        found = list(self.locking.obstacles(self.state, lever))
        if found or not self.engaged:
            return found
        other = self.engaged[0]
        return [
            *self.locking.obstacles(self.state ^ 1 << other, lever),
            *self.locking.obstacles(self.state ^ 1 << lever, other),
        ]

    def held_by(self, lever: int) -> list[int]:
        if self.locking.is_free(self.state, lever):
            return list(self.engaged)
        return sorted({each for obstacle in self.obstacles(lever) for each in holders(obstacle)})

    def why_not_lift(self, lever: int) -> Refusal | None:
        return self.why_not_move(lever) if self.locks_the_catch else self._why_no_hand(lever)

    def why_not_move(self, lever: int) -> Refusal | None:
        if lever in self.engaged:
            return None
        if refusal := self._why_no_hand(lever):
            return refusal
        obstacles = self.obstacles(lever)
        if not obstacles:
            return None
        if self.locking.is_free(self.state, lever):
            other = self.engaged[0]
            held = (
                f"Lever {other} is half way"
                if other in self.half_way
                else f"The catch handle of {other} is lifted"
            )
            why = f"{held}, so its locking already applies and it releases nothing."
        else:
            why = " ".join(dict.fromkeys(explain(obstacle) for obstacle in obstacles))
        text = f"Lever {lever} is locked {position(self.state, lever)}."
        return Refusal("locked", text, why, {"lever": lever})

    def _why_no_hand(self, lever: int) -> Refusal | None:
        if lever in self.lifted or len(self.lifted) < HANDS:
            return None
        text = "Both your hands are on catch handles. Let one go first."
        return Refusal("hands_full", text, facts={"lever": lever})

    def put_all_back(self) -> None:
        self.state, self.lifted, self.half_way = 0, [], []

    def hold_half_way(self, lever: int) -> None:
        if lever not in self.lifted:
            self.lifted.append(lever)
        self.half_way.append(lever)

    def let_go(self, lever: int) -> None:
        for held in (self.lifted, self.half_way):
            if lever in held:
                held.remove(lever)

    def swing(self, lever: int) -> None:
        self.state ^= 1 << lever
        self.let_go(lever)
