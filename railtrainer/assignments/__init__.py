"""Setting assignments, and what an instructor can do while they run."""
