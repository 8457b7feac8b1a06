"""The trains on the layout. Start at `traffic`, which brings on each `train`."""
