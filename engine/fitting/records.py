"""From a table's rows to a sample, with an account of every row that is left out."""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..formats.tables.contents import holds_numbers, is_missing
from ..formats.tables.reader import Table
from ..study.errors import BowknotError, Problem
from ..study.units import conversion
from .columns import FAILURE_WORDS, LIFE_WORDS, Columns, unit_of
from .lives import Layout, LifeReader, Lives
from .sample import Sample, make_sample
from .statuses import Fate, categories, category_key, fate_of, gives_no_date, statuses

Cells = tuple[str, ...]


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
    lives: Lives
    unit: str
    are_lives: bool
    """As opposed to sizes."""


def read_records(table: Table, layout: Layout, filters: Filters) -> Records:
    columns = layout.columns
    main = _main_column(table, columns)
    rows, funnel = list(range(len(table.rows))), [Stage("Rows in the table", 0, len(table.rows))]

    def narrow(name: str, passes: Callable[[Cells], bool]) -> None:
        before = len(rows)
        rows[:] = [row for row in rows if passes(table.rows[row])]
        funnel.append(Stage(name, before - len(rows), len(rows)))

    for column, wanted in filters.keep:
        name = f"{table.columns[column]} is {' or '.join(cell or '(blank)' for cell in wanted)}"
        narrow(name, _is_among(table, column, wanted))
    warnings = [*table.warnings, *_about_statuses(table, rows, layout, filters)]
    blank_in, problems = _blank_finder(layout, main), []
    if filters.skip_blank:
        narrow("Not blank", lambda cells: blank_in(cells) is None)
    else:
        blanks = ((row, blank) for row in rows if (blank := blank_in(table.rows[row])) is not None)
        problems = [Problem(table.where(r, c), "it has no value", _cure_for_blank(c, columns)) for r, c in blanks]
    lives = LifeReader(table, rows, layout, problems).lives()
    if filters.skip_zero:
        lives = lives.where(np.where(lives.upper == math.inf, lives.lower, lives.upper) != 0)
        left = len(set(lives.rows))
        funnel.append(Stage("Not zero", len(rows) - left, left))
    sample = make_sample(
        lives.lower, lives.upper, lives.entry, lives.count, table.place, lambda i: table.where(lives.rows[i], main)
    )
    unit = "years" if columns.installed is not None else unit_of(table, main)
    is_timed = conversion(unit, "hours") is not None or table.heading(main).has(f"{LIFE_WORDS} {FAILURE_WORDS}")
    return Records(
        sample=sample,
        funnel=tuple(funnel),
        source=_source(table, layout, main, funnel),
        warnings=(*warnings, *lives.notes, *_about_dates(table, layout)),
        lives=lives,
        unit=unit,
        are_lives=is_timed or (not unit and bool(sample.survived.any())),
    )


def _source(table: Table, layout: Layout, main: int, funnel: Sequence[Stage]) -> str:
    parts = [table.column_place(main), *(f"{stage.name} ({stage.removed:,} rows left out)" for stage in funnel[1:])]
    parts += [f"as of {layout.as_of}"] if layout.as_of else []
    parts += [f"recorded from {layout.records_from}"] if layout.records_from else []
    return "; ".join(parts)


def _main_column(table: Table, columns: Columns) -> int:
    """The values, or the dates of installation, once the columns are known to go together."""
    main, names = columns.time if columns.installed is None else columns.installed, ", ".join(table.columns)
    if main is None:
        raise BowknotError(table.place, "no column is chosen for the values", f"Choose from: {names}.")
    for column in columns.used:
        if columns.used.count(column) > 1:
            raise BowknotError(table.place, f'"{table.columns[column]}" is chosen for two purposes', "Use it for one.")
    if columns.installed is not None:
        if columns.removed is None:
            raise BowknotError(table.place, "no column has the failure dates", f"Choose one (--removed) from: {names}.")
        if (columns.time, columns.upper, columns.entry, columns.survivors) != (None,) * 4:
            raise BowknotError(table.place, "the lives are given both as dates and as ages", "Choose one of the two.")
        return main
    if sum(column is not None for column in (columns.upper, columns.suspended, columns.survivors)) > 1:
        raise BowknotError(table.place, "the survivors are given in two ways", "Choose one column for them.")
    for other in (columns.upper, columns.entry, columns.suspended):
        units = unit_of(table, main), "" if other is None else unit_of(table, other)
        if all(units) and conversion(*units) != 1:
            raise BowknotError(table.place, f"one column is in {units[0]} and another in {units[1]}", "Use one unit.")
    return main


def _blank_finder(layout: Layout, main: int) -> Callable[[Cells], int | None]:
    """Gives the column in which a row lacks what it needs."""
    columns, is_dated = layout.columns, layout.columns.installed is not None
    values = [c for c in (main, columns.upper, None if is_dated else columns.suspended) if c is not None]

    def blank_in(cells: Cells) -> int | None:
        if all(is_missing(cells[column]) for column in values):
            return main
        if columns.count is not None and columns.survivors is None and is_missing(cells[columns.count]):
            return columns.count
        if columns.event is None or not is_missing(cells[columns.event]):
            return None
        is_running = columns.removed is not None and gives_no_date(cells[columns.removed])
        is_said = layout.blank_running and cells[columns.event].lower() not in ("?", "unknown")
        return None if is_running or is_said else columns.event

    return blank_in


def _cure_for_blank(column: int, columns: Columns) -> str:
    if column == columns.event:
        return "If a blank means still running, say so (--blank-running). If it is unknown, fill it in or leave it out."
    return "Fill it in, or leave out rows with blanks (--skip-blank)."


def _about_statuses(table: Table, rows: list[int], layout: Layout, filters: Filters) -> Iterator[str]:
    if (column := layout.columns.event) is None:
        return
    name = table.columns[column]
    _is_among(table, column, (*layout.failed, *layout.failed_before))
    present = {category_key(table.rows[row][column]) for row in rows}
    fates = {cell: layout.fate(cell) for cell in statuses(table, column) if category_key(cell) in present}
    for cell, fate in fates.items():
        if fate_of(cell) is Fate.FAILED_BETWEEN and fate is Fate.FAILED and layout.columns.upper is None:
            cause = f'"{cell}" means failed between two ages, but only one is chosen'
            raise BowknotError(
                table.column_place(column), cause, "Choose the lower end (--time) and the upper (--upper)."
            )
    running = sorted(cell.casefold() for cell, fate in fates.items() if fate is Fate.RUNNING)
    if len(running) > 1:
        yield f"These statuses are all taken as still running: {', '.join(running[:12])}."
    elif running and fate_of(running[0]) not in (None, Fate.RUNNING) and len(running[0]) > 1:
        yield f'The status "{running[0]}" is taken as still running.'
    if blanks := sum(is_missing(table.rows[row][column]) for row in rows):
        if layout.blank_running:
            yield f'Rows with no "{name}" ({blanks:,} of them) are taken as still running.'
        elif filters.skip_blank and not running and layout.columns.removed is None:
            yield (
                f'Rows with no "{name}" ({blanks:,} of them) are left out, and all others have failed. If a blank '
                "means still running, the fitted life is too short: say so (--blank-running)."
            )


def _about_dates(table: Table, layout: Layout) -> Iterator[str]:
    columns = layout.columns
    if columns.installed is None or columns.removed is None:
        return
    if columns.event is None and not table.heading(columns.removed).has(FAILURE_WORDS):
        yield f'Every date in "{table.columns[columns.removed]}" is taken as a failure.'
    if not any(gives_no_date(row[columns.removed]) for row in table.rows) and columns.event is None:
        yield "Every item has failed. If others are still running and are not listed, the fitted life is too short."
    for column in sorted(set(range(len(table.columns))) - set(columns.used)):
        if item := _failing_again(table, column, columns.installed):
            yield (
                f'"{item}" under "{table.columns[column]}" has several rows with one date of installation, and each is '
                "taken as an item of its own. If it is one item that failed again, the fitted life is too long: start "
                "each later row at the failure before it, and add a row for the life that still runs."
            )
            break


def _failing_again(table: Table, column: int, installed: int) -> str | None:
    """A name that comes again, in a column where each name has just one date of installation."""
    names = Counter(row[column] for row in table.rows)
    if holds_numbers(table, column) and not table.heading(column).is_label:
        return None
    if "" in names or len({(row[column], row[installed]) for row in table.rows}) > len(names):
        return None
    is_one_batch = len({row[installed] for row in table.rows}) == 1 and not table.heading(column).is_label
    return None if is_one_batch else next((name for name, count in names.items() if count > 1), None)


def beside_other_sheets(table: Table, tables: Sequence[Table]) -> Table:
    """With a warning of the sheets that look like more of the same records."""
    alike = [
        f'"{other.sheet}"'
        for other in tables
        if other.sheet != table.sheet and 2 * len(set(other.columns) & set(table.columns)) >= len(table.columns)
    ]
    if not alike:
        return table
    warning = (
        f"{table.place} is fitted alone, without {', '.join(alike)}. If the items that have not failed are listed "
        "there, the fitted life is too short: put all in one sheet, with a status."
    )
    return replace(table, notes=(*table.notes, warning))


def _is_among(table: Table, column: int, wanted: Sequence[str]) -> Callable[[Cells], bool]:
    present, chosen = categories(table, column), set(map(category_key, wanted))
    known = set(map(category_key, present))
    for cell in wanted:
        if category_key(cell) not in known:
            raise BowknotError(
                table.column_place(column), f'no row has "{cell}"', f"It has: {', '.join(present[:12])}."
            )
    return lambda cells: category_key(cells[column]) in chosen
