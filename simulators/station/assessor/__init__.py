"""The watches that raise dangers in automatic mode: one on the latch, and one on the sensors.

In manual mode, the station master's `accept` and `hold` raise their own.
"""
