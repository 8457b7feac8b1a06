"""What the browser is given to draw: one box with its `shelf`, or the `overview` of the line."""

from collections.abc import Mapping
from typing import Any

from simulators.block.profiles import CLASSES
from simulators.kernel.core import plain
from simulators.kernel.events import Action


def instructor_choices(faults: Mapping[str, Action]) -> dict[str, Any]:
    """Every fault that is possible, whether or not it will come. So this gives nothing away."""
    return {
        "classes": [[number, name] for number, (name, _) in CLASSES.items()],
        "faults": [{"label": label, "action": plain(action)} for label, action in faults.items()],
    }
