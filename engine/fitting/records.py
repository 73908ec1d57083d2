"""From a table's rows to a sample, with an account of every row that is left out."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ..formats.tables.reader import Table
from ..study.errors import BowknotError, Problem
from ..study.laws import Array
from ..study.units import conversion
from .columns import Columns, categories, is_missing, overlooked, unit_of
from .sample import Sample, make_sample

_ENDLESS = {"inf", "+inf", "infinity", "infinite", "∞"}


@dataclass(frozen=True)
class Filters:
    keep: tuple[tuple[int, tuple[str, ...]], ...] = ()
    """Columns, each with the categories to keep."""
    skip_blank: bool = False
    skip_zero: bool = False


@dataclass(frozen=True)
class Stage:
    """One step of the funnel."""

    name: str
    removed: int
    left: int


@dataclass(frozen=True)
class Records:
    sample: Sample
    funnel: tuple[Stage, ...]
    source: str
    """The file, column and filters, for a parameter's source note."""
    warnings: tuple[str, ...]


def read_records(table: Table, columns: Columns, failed: Sequence[str], filters: Filters) -> Records:
    """`failed` lists the statuses that mean failed. Any other means that the item was still running."""
    time = _check_columns(table, columns)
    rows, funnel = list(range(len(table.rows))), [Stage("Rows in the table", 0, len(table.rows))]

    def narrow(name: str, passes: Callable[[tuple[str, ...]], bool]) -> None:
        before = len(rows)
        rows[:] = [row for row in rows if passes(table.rows[row])]
        funnel.append(Stage(name, before - len(rows), len(rows)))

    for column, wanted in filters.keep:
        name = f"{table.columns[column]} is {' or '.join(cell or '(blank)' for cell in wanted)}"
        narrow(name, _is_among(table, column, wanted))
    needed = [column for column in (columns.event, columns.count) if column is not None]
    ends = [column for column in (time, columns.upper) if column is not None]

    def blank_in(cells: tuple[str, ...]) -> int | None:
        if is_missing(cells[time]) and is_missing(cells[ends[-1]]):
            return time
        return next((column for column in needed if is_missing(cells[column])), None)

    problems: list[Problem] = []
    if filters.skip_blank:
        narrow("Not blank", lambda cells: blank_in(cells) is None)
    else:
        problems += [
            Problem(table.where(row, blank), "it has no value", "Fill it in, or leave out rows with blanks.")
            for row in rows
            if (blank := blank_in(table.rows[row])) is not None
        ]
    lower, upper, entry, count = (
        _numbers(table, rows, column, problems) for column in (time, columns.upper, columns.entry, columns.count)
    )
    if problems:
        raise BowknotError.of(problems)
    warnings = [*table.warnings, *overlooked(table, columns)]
    for numbers, role, value, meaning in (
        (lower, time, -math.inf, "failed at some age before the upper end"),
        (upper, columns.upper, math.inf, "still running"),
        (entry, columns.entry, 0.0, "watched from new"),
        (count, None, 1.0, ""),
    ):
        blanks = np.isnan(numbers)
        # With a status column, a blank upper end only says that the row is not an interval.
        if role is not None and blanks.any() and not (numbers is upper and columns.event is not None):
            warnings.append(f'Rows with no "{table.columns[role]}" ({blanks.sum():,} of them) are taken as {meaning}.')
        numbers[blanks] = lower[blanks] if numbers is upper and columns.upper is None else value
    if columns.event is not None:
        present = {table.rows[row][columns.event].casefold() for row in rows}
        if len(running := sorted(present - {status.casefold() for status in failed})) > 1:
            warnings.append(f"These statuses are all taken as still running: {', '.join(running[:12])}.")
        has_failed = _is_among(table, columns.event, failed)
        upper = _with_status(table, rows, lower, upper, np.array([has_failed(table.rows[row]) for row in rows], bool))
    kept = np.ones(len(rows), bool)
    if filters.skip_zero:
        kept = np.where(upper == math.inf, lower, upper) != 0
        funnel.append(Stage("Not zero", int((~kept).sum()), int(kept.sum())))
    origins = np.array(rows, int)[kept]
    sample = make_sample(
        lower[kept], upper[kept], entry[kept], count[kept], table.place, lambda i: table.where(origins[i], time)
    )
    applied = "".join(f"; {stage.name} ({stage.removed:,} rows left out)" for stage in funnel[1:])
    return Records(sample, tuple(funnel), f'{table.place}, column "{table.columns[time]}"{applied}', tuple(warnings))


def _check_columns(table: Table, columns: Columns) -> int:
    if columns.time is None:
        raise BowknotError(
            table.place, "no column is chosen for the values", f"Choose from: {', '.join(table.columns)}."
        )
    for column in columns.used:
        if columns.used.count(column) > 1:
            raise BowknotError(table.place, f'"{table.columns[column]}" is chosen for two purposes', "Use it for one.")
    for other in (columns.upper, columns.entry):
        units = unit_of(table, columns.time), "" if other is None else unit_of(table, other)
        if all(units) and conversion(*units) != 1:
            raise BowknotError(table.place, f"one column is in {units[0]} and another in {units[1]}", "Use one unit.")
    return columns.time


def _is_among(table: Table, column: int, wanted: Sequence[str]) -> Callable[[tuple[str, ...]], bool]:
    present, chosen = categories(table, column), {cell.casefold() for cell in wanted}
    known = {cell.casefold() for cell in present}
    for cell in wanted:
        if cell.casefold() not in known:
            place = f'{table.place}, column "{table.columns[column]}"'
            raise BowknotError(place, f'no row has "{cell}"', f"It has: {', '.join(present[:12])}.")
    return lambda cells: cells[column].casefold() in chosen


def _numbers(table: Table, rows: list[int], column: int | None, problems: list[Problem]) -> Array:
    """NaN where there is no value."""
    numbers = np.full(len(rows), np.nan)
    if column is not None:
        for index, row in enumerate(rows):
            cell = table.rows[row][column]
            try:
                if not is_missing(cell):
                    numbers[index] = math.inf if cell.lower() in _ENDLESS else table.number(row, column)
            except BowknotError as error:
                problems += error.problems
    return numbers


def _with_status(table: Table, rows: list[int], lower: Array, upper: Array, failed: np.ndarray) -> Array:
    """The upper ends once the status is known: none for a survivor, and the age itself for a failure that has none."""
    if len(contrary := np.flatnonzero(~failed & (lower < upper) & (upper < math.inf))):
        raise BowknotError.of(
            Problem(
                f"{table.place}, row {table.lines[rows[index]]}",
                "its status is not a failure, yet it has an interval in which it failed",
                "Correct the status, or clear the upper end.",
            )
            for index in contrary
        )
    return np.where(failed, np.where(upper == math.inf, lower, upper), math.inf)
