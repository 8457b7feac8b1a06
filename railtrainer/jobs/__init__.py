"""Work that is kept away from pages and live runs: on a thread, or in a capped process."""
