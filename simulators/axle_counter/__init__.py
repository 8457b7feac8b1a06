"""The axle counter: a single line, from the wheel's dip to the signal."""
