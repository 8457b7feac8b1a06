"""Several people at one run.

Each has a socket of their own, from `sockets`. In each process, the sockets of one run share a
`hub`. One hub is the run's writer: it turns `commands` into journal rows and commits them. Any
other hub posts its commands to the writer through the database, and follows the journal. Both
kinds keep the same `state`, which comes from the journal's rows alone.
"""
