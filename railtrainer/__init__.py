"""The web application: people, classes, lessons, live runs and results.

Its apps stand in layers, and each imports only those below it. docs/architecture.md lists them.
"""

from railtrainer import _former  # noqa: F401
