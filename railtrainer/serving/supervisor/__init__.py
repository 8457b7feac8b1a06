"""The first process of `serve`. It runs no simulation and makes no page.

`main` joins the parts. The `entrance` accepts connections and reads how each begins, `routing`
names the role that it needs, that role's `pool` picks a worker, and `process` keeps that worker
alive and passes it the socket.
"""
