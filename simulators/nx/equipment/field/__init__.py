"""The plants themselves, where safety is decided. Start at `interlocking`."""
