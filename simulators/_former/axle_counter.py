"""Former names in `simulators.axle_counter`."""

from simulators._former.resolver import FormerNames

TABLE = FormerNames()
