"""Bringing tables into a study. An import is whole, or it reports every error and changes nothing."""

from .choosing import KINDS, TableChoices, likeliest_readings, open_tables, sheets_read_together
from .importing import MOST_ROWS, import_tables, template_of
from .matching import Reading, read_as

__all__ = [
    "KINDS",
    "MOST_ROWS",
    "Reading",
    "TableChoices",
    "import_tables",
    "likeliest_readings",
    "open_tables",
    "read_as",
    "sheets_read_together",
    "template_of",
]
