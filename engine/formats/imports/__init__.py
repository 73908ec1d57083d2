"""Bringing single tables into a study. An import is whole, or it reports every error and changes nothing."""

from .base import TableKind, import_table, matched_columns
from .kinds import KINDS

__all__ = ["KINDS", "TableKind", "import_table", "matched_columns"]
