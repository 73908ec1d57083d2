"""The options that settle what a table leaves in doubt."""

import argparse

from ..formats.imports import KINDS, TableChoices
from ..study.errors import BowknotError

DECIMAL_MARKS = {"point": ".", "comma": ","}


def add_cell_options(parser: argparse._ActionsContainer) -> None:
    add = parser.add_argument
    add("--ignore", action="append", default=[], metavar="COL", help="a column that does not matter (repeatable)")
    add("--decimal", choices=list(DECIMAL_MARKS), help="the decimal mark, if the file leaves it in doubt")
    add("--date-order", choices=("day", "month"), help="which comes first in a date such as 03/04/2020")


def add_table_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("for a CSV or Excel table")
    add = group.add_argument
    add("--column", action="append", default=[], metavar="COL=FIELD", help="what a column holds (repeatable)")
    add("--sheet", action="append", default=[], metavar="NAME", help="read only this sheet (repeatable)")
    add("--kind", choices=[key for key, kind in KINDS.items() if kind.stands_alone], help="what the table holds")
    add_cell_options(group)


def table_choices(arguments: argparse.Namespace) -> TableChoices:
    columns = dict.fromkeys(arguments.ignore, "")
    for setting in arguments.column:
        heading, equals, field = setting.rpartition("=")
        if not equals:
            raise BowknotError(f"--column {setting}", "it does not say what the column holds", "Write COL=FIELD.")
        columns[heading.strip()] = field.strip()
    decimal = DECIMAL_MARKS.get(arguments.decimal)
    return TableChoices(columns, tuple(arguments.sheet), arguments.kind, decimal, arguments.date_order)
