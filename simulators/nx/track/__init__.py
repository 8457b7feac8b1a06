"""The layout, and all that follows from it. Start at `layout` for the data, and then `plan`."""
