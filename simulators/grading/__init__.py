"""Exercises, their rubrics, and the marks that a run earns."""
