"""A mechanical lever frame, the electrics that read it, and the trains that it signals.

Start at `core.SignalBox`. A pull is first checked by the `interlocking`. If the lever is free, the
`equipment` senses it, moves the points and clears the signals. The `trains` obey those signals on
the `track`, and the `assessor` raises the dangers that are the trainee's doing. A train
that is stuck can be sent elsewhere by a word to its driver, in `drivers`.

`frames` has the built-in frames, `proof` proves a locking table against its track plan, and `tasks`
has the drills and the design of locking.
"""
