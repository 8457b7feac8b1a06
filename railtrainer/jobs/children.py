"""Starting a child process at a low priority, on any system."""

import os
import subprocess
import sys
from collections.abc import Sequence
from contextlib import suppress
from typing import Any


def start_child(
    command: Sequence[str], *, niceness: int, **options: Any
) -> "subprocess.Popen[bytes]":
    """Ctrl+C does not reach the child, so its parent decides when it stops."""
    if sys.platform == "win32":
        priority = subprocess.BELOW_NORMAL_PRIORITY_CLASS if niceness else 0
        flags = subprocess.CREATE_NEW_PROCESS_GROUP | priority
        return subprocess.Popen(command, creationflags=flags, **options)
    child = subprocess.Popen(command, process_group=0, **options)
    # It may have ended already.
    with suppress(OSError):
        os.setpriority(os.PRIO_PROCESS, child.pid, os.getpriority(os.PRIO_PROCESS, 0) + niceness)
    return child
