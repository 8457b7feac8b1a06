"""The trains on the line. Start at `traffic`, which passes each `train` from box to box.

Inside a box's diagram a train is the lever frame's own, and obeys that frame's signals.
"""
