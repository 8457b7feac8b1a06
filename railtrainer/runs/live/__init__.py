"""The live path, from a browser's socket to the committed journal.

`routing` picks a consumer. `consumer` applies each action, and hands it through its `claim` to the
`writer`, which commits it with `store`. Only then does `screen` tell the browser what changed.
"""
