"""What every simulator stands on: time, actions, events, refusals, faults, dangers and motion.

Start at `core`, which says what a simulator is. A `Core` takes each `Action` and either refuses it
or carries it out. It sets timers on its `Timeline`, and records there each `Event` that happens.
"""

from simulators.kernel.chance import Chance
from simulators.kernel.core import BuiltIns, Core, SharedCore, Simulator
from simulators.kernel.dangers import Danger
from simulators.kernel.errors import InputError, OutOfRangeError
from simulators.kernel.event_kinds import EventKind, EventTable
from simulators.kernel.events import Action, Event, Panel, Refusal, Schema
from simulators.kernel.faults import Fault, FaultKind, FaultList, FaultTable
from simulators.kernel.script import StepResult, run_script
from simulators.kernel.technician import Technician
from simulators.kernel.timeline import Branch, Timeline

__all__ = [
    "Action",
    "Branch",
    "BuiltIns",
    "Chance",
    "Core",
    "Danger",
    "Event",
    "EventKind",
    "EventTable",
    "Fault",
    "FaultKind",
    "FaultList",
    "FaultTable",
    "InputError",
    "OutOfRangeError",
    "Panel",
    "Refusal",
    "Schema",
    "SharedCore",
    "Simulator",
    "StepResult",
    "Technician",
    "Timeline",
    "run_script",
]
