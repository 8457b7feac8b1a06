"""A process that the supervisor has started.

`main` takes sockets from the supervisor. Each becomes a `transport`, on which `daphne_server`
speaks HTTP and WebSocket. `bodies` says how much a request may send.
"""
