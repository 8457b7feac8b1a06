"""Former names in `simulators.station`."""

from simulators._former.resolver import FormerNames

TABLE = FormerNames()
