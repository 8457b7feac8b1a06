"""Judging the trainee: `hazards` raises the dangers, and `lateness` times the duties.

Both judge only by what can be known in the trainee's own box, so a neighbour's mistake or
slowness is never held against the trainee.
"""
