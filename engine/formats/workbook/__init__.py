"""A whole study as an Excel workbook that people can read and edit. The round trip loses nothing."""

from .reader import is_workbook, read_workbook
from .writer import write_template, write_workbook

__all__ = ["is_workbook", "read_workbook", "write_template", "write_workbook"]
