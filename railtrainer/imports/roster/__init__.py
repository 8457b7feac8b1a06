"""Class lists, as learning platforms and people save them."""

from railtrainer.imports.roster.reader import Roster, Student, read_roster

__all__ = ["Roster", "Student", "read_roster"]
