"""What the browser is given: the `drawing`, once, and the `readouts` that are more than a lamp.

The lamps themselves are lit by the equipment, and `Tower.panel` gathers them.
"""
