"""Names from earlier releases, which go on working. Nothing in the project uses them.

`simulators._former` does the same for the simulators, which may not import this package, and has
the resolver that both use.
"""

from railtrainer._former import materials, names
from simulators._former.resolver import install

install(names.TABLE, materials.TABLE)
