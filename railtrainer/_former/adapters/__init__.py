"""Former shapes, built on the present ones. Each is imported only when it is first asked for."""
