"""Instructors' stored files: locking tables (`frames`), `timetables` and NX `layouts`."""
