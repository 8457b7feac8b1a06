"""A station signalled by a PC from its timetable, or by hand, through an interface card.

Start at `core.Station`. The `trains` pass sensors, which raise interrupts on the card in the
`equipment`. The PC serves them, and its routines or the station master work the signals. The
`assessor` raises the dangers of misleading the PC. `model_master` writes a shift's model solution.
"""
