"""The locking between levers: the table, its notations, and the one rule that it means.

Start at `table` for the data, and then `locking` for the rule.
"""
