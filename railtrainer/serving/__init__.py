"""Running an installation: the processes of `serve` and their limits, health and backups.

`serve` is a `supervisor`, which owns the port, and several of `worker`, which it starts. It reads
the start of each new connection and passes the socket over a `link` to a worker of the right
`Role`. After that, the browser and the worker talk directly.
"""
