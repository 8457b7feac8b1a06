"""How many connections one process can hold on this system."""

import selectors
import sys
from contextlib import suppress

# On Windows the event loop uses select(), which fails when it is given more sockets than this.
SELECT_LIMIT = 512
# For the database, uploads, child processes and the event loop's own sockets.
SPARE_SOCKETS, SPARE_FILES = 12, 100


def has_only_select() -> bool:
    return issubclass(selectors.DefaultSelector, selectors.SelectSelector)


def allow_many_connections() -> int:
    """Raise this process's limit on open files, which its children inherit, and say how many."""
    if sys.platform == "win32" or has_only_select():
        most = SELECT_LIMIT - SPARE_SOCKETS
    else:
        most = sys.maxsize
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        wanted = 10_240 if hard == resource.RLIM_INFINITY else min(hard, 65_536)
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, wanted), hard))
        most = min(most, resource.getrlimit(resource.RLIMIT_NOFILE)[0] - SPARE_FILES)
    return most
