"""Former names in `simulators.kernel` and `simulators.grading`."""

from simulators._former.resolver import FormerNames

TABLE = FormerNames(names={"simulators.kernel.script.Line": "simulators.kernel.script.StepResult"})
