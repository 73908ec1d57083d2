"""Questions that any kind of table may have to ask about the columns that it does not read."""

import re
from collections.abc import Iterator

from ..tables.contents import holds_numbers, holds_truths, numbers_of, numbers_the_rows, sampled
from ..tables.headings import is_unit
from ..tables.reader import Table
from .kind import Question, Roles, unread

_NOT_AS_LISTED = re.compile(
    r"\b(bypassed|out of service|not (yet )?(installed|fitted|independent|credited|in use)|no credit|disabled|inhibited"
    r"|proposed|future|to be (installed|fitted)|decommissioned|mothballed|stand-?by|redundant|deleted|superseded)\b",
    re.IGNORECASE,
)
_ABOUT_STANDING = "status state condition duty redundancy ccf dependency"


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
            is_misleading = guess in ("PFD", "probability") and may_be_chances_of_success(table, column)
            yield Question(column, "" if is_misleading else guess, "its numbers could change the result")


def unread_switches(table: Table, roles: Roles) -> Iterator[Question]:
    for column in unexplained(table, roles):
        if holds_truths(table, column):
            yield Question(column, "", "its yes or no could say which rows count")


def unread_standing(table: Table, roles: Roles) -> Iterator[Question]:
    """Even a note can say that its row is not to be taken as it stands."""
    for column in unread(roles):
        if found := _NOT_AS_LISTED.search("\n".join(row[column] for row in table.rows)):
            yield Question(column, "", f'it says "{found[0]}", and such a row counts like any other')
        elif table.heading(column).has(_ABOUT_STANDING) and len({row[column] for row in table.rows}) > 1:
            yield Question(column, "", "it could say that some rows count otherwise than the rest")


def may_be_chances_of_success(table: Table, column: int) -> bool:
    """Nobody should be advised to read 99 % as a probability of failure."""
    return min(numbers_of(table, column), default=0) > 0.5


def unread_units(table: Table, roles: Roles, guess: str = "") -> Iterator[Question]:
    for column in unexplained(table, roles):
        if any(map(is_unit, sampled(table, column))):
            yield Question(column, guess, "it seems to give the unit of each row's number")
