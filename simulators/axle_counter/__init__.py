"""The axle counter: a single line, from the wheel's dip to the signal.

Start at `core.Section`. The `trains` roll each wheel over a head in the `equipment`, whose
evaluator counts, compares and works the signals. The evaluator never knows where the trains really
are. The `assessor` does, and raises the dangers that are the trainee's doing.
"""
