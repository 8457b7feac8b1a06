"""The heads, the evaluator, and the work that people do on them.

A wheel goes from a `head`, through its `signal_chain`, to the `evaluator`.
"""
