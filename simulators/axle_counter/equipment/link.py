"""The link that brings a head's signal to the evaluator: optical fibre, or telephone cable.

The report asks for fibre, and gives no figures. These are the trainer's own.
"""

from dataclasses import dataclass

LAUNCH_DBM = -10
LOSS_DB_A_KM = 0.4
# Both connectors together.
CONNECTORS_DB = 1
BEND_DB = 22
# With less light than this, the receiver gives no signal. The longest section still has enough.
SENSITIVITY_DBM = -32


@dataclass
class Link:
    length_m: float
    is_fibre: bool = True
    is_cut: bool = False
    is_bent: bool = False

    @property
    def light_dbm(self) -> float | None:
        """What a light meter reads at the evaluator. None is no light at all."""
        if self.is_cut or not self.is_fibre:
            return None
        loss_db = CONNECTORS_DB + LOSS_DB_A_KM * self.length_m / 1000 + BEND_DB * self.is_bent
        return round(LAUNCH_DBM - loss_db, 1)

    @property
    def carries(self) -> bool:
        if not self.is_fibre:
            return not self.is_cut
        light_dbm = self.light_dbm
        return light_dbm is not None and light_dbm >= SENSITIVITY_DBM
