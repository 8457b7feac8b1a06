"""A station signalled by a PC from its timetable, or by hand, through an interface card."""
