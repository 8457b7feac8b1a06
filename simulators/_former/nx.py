"""Former names in `simulators.nx`."""

from simulators._former.resolver import FormerNames

TABLE = FormerNames()
