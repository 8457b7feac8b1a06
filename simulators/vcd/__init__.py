"""A locomotive cab with a vigilance control device, and the line that it is driven along."""
