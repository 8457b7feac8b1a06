"""An entrance-exit panel, the plants that it works, and the type L code line between them.

Start at `core.Tower`. In the `equipment`, a button goes from the office, over the code line, to the
field, and an indication comes back the same way. The `trains` obey the field's signals on the
`track`. The `assessor` raises the dangers that are the trainee's doing.
"""
