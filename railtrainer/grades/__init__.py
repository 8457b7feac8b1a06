"""What counts: each student's grade, the gradebook, overrides and regrading."""
