"""The station's table of faults, in its former shape."""

from simulators.kernel.words import capitalised
from simulators.station.faults import FAULT_TABLE

FAULTS = {
    name: (kind.place, capitalised(kind.label).replace("{place}", "{}"))
    for name, kind in FAULT_TABLE.items()
}
