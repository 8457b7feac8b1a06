"""Runs: starting them, working them over a socket, journalling and finishing them."""
