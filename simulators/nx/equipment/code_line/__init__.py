"""The line between office and field. `control_line` goes out, and `scan` comes back."""
