"""Former names in `simulators.lever_frame`."""

from simulators._former.resolver import FormerNames

TABLE = FormerNames()
