"""The levers, and the electrics that follow them.

A stroke goes from `levers` to the `reeds` under them. Then `electrics` works the `points`, through
their `drive`, and decides which signals may show clear.
"""
