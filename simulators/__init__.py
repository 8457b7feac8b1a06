"""The simulators and their grading: deterministic, with no I/O and no Django."""
