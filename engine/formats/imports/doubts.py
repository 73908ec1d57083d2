"""Questions that any kind of table may have to ask about the columns that it does not read."""

from collections.abc import Iterator

from ..tables.contents import holds_numbers, holds_truths, numbers_the_rows, sampled
from ..tables.headings import is_unit
from ..tables.reader import Table
from .kind import Question, Roles, unread


def unexplained(table: Table, roles: Roles) -> list[int]:
    """The unread columns that are neither empty, nor notes, nor the rows' numbers."""
    return [
        column
        for column in unread(roles)
        if sampled(table, column) and not table.heading(column).is_note and not numbers_the_rows(table, column)
    ]


def unread_numbers(table: Table, roles: Roles, guess: str = "") -> Iterator[Question]:
    for column in unexplained(table, roles):
        is_measurement = table.heading(column).has("length width height weight mass diameter size page level x y")
        if holds_numbers(table, column) and not is_measurement:
            yield Question(column, guess, "its numbers could change the result")


def unread_switches(table: Table, roles: Roles) -> Iterator[Question]:
    for column in unexplained(table, roles):
        if holds_truths(table, column):
            yield Question(column, "", "its yes or no could say which rows count")


def unread_units(table: Table, roles: Roles, guess: str = "") -> Iterator[Question]:
    for column in unexplained(table, roles):
        if any(map(is_unit, sampled(table, column))):
            yield Question(column, guess, "it seems to give the unit of each row's number")
