"""Proving things of a locking table, by working on whole sets of states at once."""
