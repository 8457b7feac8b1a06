"""The one train: how it moves, the line ahead of it, and its `journey` along that line."""
