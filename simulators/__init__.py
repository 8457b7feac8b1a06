"""The simulators and their grading: deterministic, with no I/O and no Django.

`kernel` says what a simulator is, and `registry` lists them. `grading` turns an exercise and a
journal of actions into marks. docs/api.md shows how to drive them from a program.
"""

from simulators import _former  # noqa: F401
