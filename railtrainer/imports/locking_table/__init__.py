"""Locking tables, British or American, from a spreadsheet, and their track plans."""

from railtrainer.imports.locking_table.reader import read_locking_table

__all__ = ["read_locking_table"]
