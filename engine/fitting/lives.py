"""What each row says about its item: the ages between which it failed."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from ..formats.numbers import parse_number
from ..formats.tables.contents import is_missing
from ..formats.tables.reader import Table
from ..study.errors import BowknotError, Problem
from ..study.laws import HOURS_PER_YEAR, Array
from .columns import Columns, holds_day_numbers, holds_years, unit_of
from .statuses import Fate, category_key, gives_no_date

_ENDLESS = {"inf", "+inf", "infinity", "infinite", "∞"}
_BOUNDED = re.compile(
    r"(?P<sign>[<>≤≥]=?)\s*(?P<bound>.+)|(?P<beyond>.+?)\s*\+|(?P<low>[\d.,]+)\s*(–|-|to)\s*(?P<high>[\d.,]+)"
)
_DAYS_PER_YEAR = HOURS_PER_YEAR / 24
_EXCELS_DAY_ZERO = date(1899, 12, 30)


@dataclass(frozen=True)
class Layout:
    """How a table's rows are to be understood."""

    columns: Columns
    failed: tuple[str, ...] = ()
    """The statuses that mean failed. Any other means that the item was still running."""
    failed_before: tuple[str, ...] = ()
    """Those that mean failed at some unknown age before the one given."""
    blank_running: bool = False
    """Whether a blank status means still running, and not unknown."""
    as_of: date | None = None
    records_from: date | None = None
    """When failures began to be recorded, if that was after the oldest installation."""

    def fate(self, status: str) -> Fate:
        if category_key(status) in map(category_key, self.failed_before):
            return Fate.FAILED_BEFORE
        return Fate.FAILED if category_key(status) in map(category_key, self.failed) else Fate.RUNNING


@dataclass(frozen=True)
class Lives:
    """One entry for each life, of which a row can hold two. The numbers are as in a `Sample`."""

    rows: np.ndarray
    lower: Array
    upper: Array
    entry: Array
    count: Array
    notes: tuple[str, ...] = ()

    def where(self, kept: np.ndarray) -> Lives:
        return Lives(
            self.rows[kept], self.lower[kept], self.upper[kept], self.entry[kept], self.count[kept], self.notes
        )

    def with_survivors(self, ages: Array, count: Array) -> Lives:
        """A second life for each row."""
        parts = zip(
            (self.rows, self.lower, self.upper, self.entry, self.count),
            (self.rows, ages, np.full(len(ages), math.inf), self.entry, count),
            strict=True,
        )
        rows, lower, upper, entry, counts = map(np.concatenate, parts)
        return Lives(rows, lower, upper, entry, counts, self.notes)


class LifeReader:
    def __init__(self, table: Table, rows: Sequence[int], layout: Layout, problems: list[Problem]) -> None:
        """What is wrong with a cell is added to `problems`, which are raised together."""
        self._table, self._rows, self._layout, self._problems = table, rows, layout, problems
        self._notes: list[str] = []

    def lives(self) -> Lives:
        columns = self._layout.columns
        found = self._from_ages() if columns.installed is None else self._from_dates(columns.installed)
        self._raise_problems()
        return replace(found, notes=tuple(self._notes))

    def _raise_problems(self) -> None:
        if self._problems:
            raise BowknotError.of(dict.fromkeys(self._problems))

    def _column(self, column: int | None, read: Callable[[int, int], float | None]) -> Array:
        """NaN where there is no value."""
        numbers = np.full(len(self._rows), np.nan)
        for index, row in enumerate(self._rows if column is not None else ()):
            try:
                if column is not None and not is_missing(self._table.rows[row][column]):
                    numbers[index] = read(row, column)
            except BowknotError as error:
                self._problems += error.problems
        return numbers

    def _number(self, row: int, column: int) -> float | None:
        cell = self._table.rows[row][column]
        if cell.lower() in _ENDLESS:
            return math.inf
        number = self._table.number(row, column)
        is_in_percent = cell.endswith("%") and unit_of(self._table, column).startswith("%")
        return 100 * number if number and is_in_percent else number

    def _refuse(self, faulty: np.ndarray, cause: str, cure: str) -> None:
        lines = (self._table.lines[self._rows[int(index)]] for index in np.flatnonzero(faulty))
        self._problems += [Problem(f"{self._table.place}, row {line}", cause, cure) for line in lines]

    def _filled(self, numbers: Array, column: int | None, value: float, meaning: str) -> Array:
        blanks = np.isnan(numbers)
        if column is not None and blanks.any() and meaning:
            name = self._table.columns[column]
            self._notes.append(f'Rows with no "{name}" ({blanks.sum():,} of them) are taken as {meaning}.')
        return np.where(blanks, value, numbers)

    def _fates(self) -> np.ndarray | None:
        if (column := self._layout.columns.event) is None:
            return None
        cells = [self._table.rows[row][column] for row in self._rows]
        known = {cell: self._layout.fate(cell) for cell in set(cells)}
        return np.array([known[cell] for cell in cells], str)

    def _values(self, column: int | None) -> tuple[Array, Array]:
        """The two ends of what each cell says. They differ for ">2000", "2000+", "<500" and "500-1000"."""
        uppers: dict[int, float] = {}

        def lower_end(row: int, column: int) -> float | None:
            found = _BOUNDED.fullmatch(self._table.rows[row][column])
            if not found:
                return self._number(row, column)
            texts = filter(None, found.group("bound", "beyond", "low", "high"))
            first, *second = (parse_number(t, self._table.where(row, column), self._table.decimal) for t in texts)
            is_below = (found["sign"] or " ")[0] in "<≤"
            uppers[row] = first if is_below else next(iter(second), math.inf)
            return -math.inf if is_below else first

        lower = self._column(column, lower_end)
        if uppers:
            self._notes.append(f"Values written as bounds ({len(uppers):,} of them) are taken as censored.")
        return lower, np.array([uppers.get(row, low) for row, low in zip(self._rows, lower, strict=True)])

    def _from_ages(self) -> Lives:
        columns = self._layout.columns
        lower, upper = self._values(columns.time)
        ends, entry, count, suspended, survivors = (
            self._column(column, self._number)
            for column in (columns.upper, columns.entry, columns.count, columns.suspended, columns.survivors)
        )
        self._raise_problems()
        fates = self._fates()
        if columns.upper is not None:
            # With a status column, a blank upper end only says that the row is not an interval.
            upper = self._filled(ends, columns.upper, math.inf, "still running" if fates is None else "")
            lower = self._filled(lower, columns.time, -math.inf, "failed at some age before the upper end")
        if columns.removed is not None:
            self._refuse_unknown_dates()
            running = np.array([gives_no_date(self._table.rows[row][columns.removed]) for row in self._rows], bool)
            upper = self._filled(np.where(running, np.nan, upper), columns.removed, math.inf, "still running")
        if fates is not None:
            lower, upper = self._with_fates(lower, upper, fates)
        entry = self._filled(entry, columns.entry, 0, "watched from new")
        count = np.nan_to_num(count, nan=1 if columns.survivors is None else 0, posinf=math.inf)
        lives = Lives(np.array(self._rows, int), lower, upper, entry, count)
        if columns.survivors is not None:
            lives = lives.with_survivors(lower, np.nan_to_num(survivors, posinf=math.inf))
            return lives.where(lives.count != 0)
        if columns.suspended is not None:
            cells = (self._table.rows[row][n] for row in self._rows for n in (columns.time or 0, columns.suspended))
            if unknown := [cell for cell in cells if cell and is_missing(cell)]:
                self._notes.append(f'Cells such as "{unknown[0]}" ({len(unknown):,} of them) are taken as no item.')
            lives = lives.with_survivors(suspended, count)
            return lives.where(~np.isnan(lives.lower))
        return lives

    def _with_fates(self, lower: Array, upper: Array, fates: np.ndarray) -> tuple[Array, Array]:
        """A survivor has no upper end. A failure that has none happened at its age, or before it."""
        running, bracketed = fates == Fate.RUNNING, (lower < upper) & (upper < math.inf)
        self._refuse(
            running & bracketed,
            "its status is not a failure, yet it has an interval in which it failed",
            "Correct the status, or clear the upper end. If the first age is when watching began, use it as the entry.",
        )
        upper = np.where(running, math.inf, np.where(upper == math.inf, lower, upper))
        return np.where((fates == Fate.FAILED_BEFORE) & ~bracketed, -math.inf, lower), upper

    def _refuse_unknown_dates(self) -> None:
        if (column := self._layout.columns.removed) is not None:
            cells = (self._table.rows[row][column] for row in self._rows)
            unknown = np.array([is_missing(cell) and not gives_no_date(cell) for cell in cells], bool)
            self._refuse(unknown, "its failure date is unknown", "Give one, or leave it blank if it is still running.")

    def _from_dates(self, installed: int) -> Lives:
        table, layout, columns = self._table, self._layout, self._layout.columns
        calendar = _Calendar(table, installed)
        start, failure, last_seen = (
            self._column(column, calendar.of_cell) for column in (installed, columns.removed, columns.suspended)
        )
        count = np.nan_to_num(self._column(columns.count, self._number), nan=1, posinf=math.inf)
        self._refuse_unknown_dates()
        self._raise_problems()
        if calendar.in_years:
            self._notes.append("A year without a day is taken as the middle of that year.")
        fates = self._fates()
        if fates is None:
            fates = np.where(np.isnan(failure), Fate.RUNNING, Fate.FAILED)
        self._refuse(
            np.isnan(failure) & (fates != Fate.RUNNING), "it has failed, but has no date for that", "Give one."
        )
        end = np.where(np.isnan(failure), last_seen, failure)
        if layout.as_of:
            cure = "Correct it, or give a later as-of date."
            self._refuse(np.fmax(start, end) > calendar.of(layout.as_of), f"it has a date after {layout.as_of}", cure)
            end = np.where(np.isnan(end), calendar.of(layout.as_of), end)
        elif running := np.isnan(end).sum():
            raise BowknotError(
                table.place,
                f"the items with no failure date ({running:,} of them) are still running, and their ages are not known",
                "Give the date up to which the records are complete (--as-of).",
            )
        self._refuse(
            end < start, "it ends before it was installed", "Correct the dates, or the order of day and month."
        )
        entry = np.zeros(len(start))
        if layout.records_from:
            began = calendar.of(layout.records_from)
            self._refuse(end < began, f"it ends before the records began, on {layout.records_from}", "Correct one.")
            entry = np.maximum(began - start, 0) / _DAYS_PER_YEAR
        ages = (end - start) / _DAYS_PER_YEAR
        lower, upper = self._with_fates(ages, ages, fates)
        return Lives(np.array(self._rows, int), lower, upper, entry, count)


class _Calendar:
    """Counts days, whether a table has dates, Excel's numbers for them, or only years."""

    def __init__(self, table: Table, installed: int) -> None:
        self._table, self._installed = table, installed
        self.in_years, self._in_day_numbers = holds_years(table, installed), holds_day_numbers(table, installed)

    def of(self, day: date) -> float:
        if self.in_years:
            return day.year * _DAYS_PER_YEAR + day.timetuple().tm_yday - 1
        return day.toordinal()

    def of_cell(self, row: int, column: int) -> float | None:
        cell = self._table.rows[row][column]
        if column != self._installed and gives_no_date(cell):
            return None
        if self.in_years and re.fullmatch(r"\d{4}", cell):
            return (int(cell) + 0.5) * _DAYS_PER_YEAR
        if self._in_day_numbers and re.fullmatch(r"\d{5}(\.\d+)?", cell):
            return _EXCELS_DAY_ZERO.toordinal() + math.floor(float(cell))
        return self.of(self._table.date_in(cell, self._table.where(row, column)))
