"""Former names in `simulators.vcd`."""

from simulators._former.resolver import FormerNames

TABLE = FormerNames()
