"""Names from earlier releases, which go on working. Nothing in the project uses them.

Each module here that is listed below has a `TABLE` of one package's former names. Where a shape
had to change, the table points to a thin adapter in `adapters`. `resolver` does the rest.
"""

from simulators._former import axle_counter, lever_frame, nx, shared, station, vcd
from simulators._former.resolver import install

install(*(each.TABLE for each in (shared, lever_frame, station, axle_counter, vcd, nx)))
