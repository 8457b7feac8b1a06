"""Runs: starting them, journalling them and finishing them.

`attempts` starts a run, `live` works it over a socket, and `journal` reads it back from the
database. A run ends in its own consumer, or in `finishing` if it has no connection.
"""
