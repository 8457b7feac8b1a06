"""Bounded measurements. Run each with `python -m benchmarks.NAME` from the project root."""
