"""NX layouts, in our own format or as a TS2 simulation."""

from railtrainer.imports.layout.reader import read_layout

__all__ = ["read_layout"]
