"""The one reader of tables: CSV, pasted text and Excel workbooks, as people really save them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from itertools import zip_longest

from ...study.errors import BowknotError, Problem
from ..dates import Order, could_be_swapped, order_shown, read_date
from ..numbers import EITHER_MARK, decimal_marks, parse_number
from ..text import check_size
from .delimited import read_delimited
from .grid import Grid
from .headers import find_start
from .headings import Heading, read_heading
from .old_sheets import read_old_sheets
from .sheets import MOST_CELLS, read_sheets
from .stacked import with_one_header_row

WORKBOOK_MARKS = _NEW_WORKBOOK, _OLD_WORKBOOK = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_SUMMARY = re.compile(r"(grand |sub)?total|sum|mean|average", re.IGNORECASE)


def plain_name(name: str) -> str:
    """A name without its letter case, spaces, hyphens and underscores."""
    return re.sub(r"[\s_-]+", "", name.casefold())


@dataclass(frozen=True)
class Table:
    """Rows and columns are counted from 0. Every row has one cell for each column."""

    place: str
    """How messages name it: the file, and the sheet if it has one."""
    sheet: str
    columns: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    lines: tuple[int, ...]
    """Each row's number in the file."""
    notes: tuple[str, ...] = ()
    delimiter: str = ""
    stored: frozenset[tuple[int, int]] = frozenset()
    """The (line, column) of each fraction that a workbook holds as a number."""
    decimal: str | None = None
    """The decimal mark, "." or ",", if the user has said which it is."""
    date_order: Order | None = None
    """Whether the day or the month comes first, if the user has said."""
    groups: tuple[str, ...] = ()
    """For each column, the heading that is merged over it and its neighbours, if any."""
    unnamed: frozenset[int] = frozenset()
    """The columns under no heading of their own."""
    copied: frozenset[tuple[int, int]] = frozenset()
    """The (line, column) of each cell that is merged with the one above."""
    hidden: bool = False
    too_long: bool = False
    """If so, it holds only a glimpse of the rows."""

    def heading(self, column: int) -> Heading:
        return read_heading(self.groups[column] if column in self.unnamed else self.columns[column])

    def column_place(self, column: int) -> str:
        return f'{self.place}, column "{self.columns[column]}"'

    def find(self, *names: str) -> int | None:
        """The column with the first of these names that any has."""
        plain = [plain_name(column) for column in self.columns]
        for name in map(plain_name, names):
            if plain.count(name) > 1:
                twice = self.columns[plain.index(name)]
                raise BowknotError(self.place, f'more than one column is named "{twice}"', "Rename all but one.")
            if name in plain:
                return plain.index(name)
        return None

    def where(self, row: int, column: int) -> str:
        return f'{self.place}, row {self.lines[row]}, column "{self.columns[column]}"'

    def number(self, row: int, column: int) -> float | None:
        """None if the cell is blank."""
        cell = self.rows[row][column]
        if not cell:
            return None
        doubtful = EITHER_MARK.fullmatch(cell) and (self.lines[row], column) not in self.stored
        if doubtful and not self._marks[column]:
            raise self._mark_question(column)
        try:
            if cell[0] == "=":
                raise BowknotError("", f'"{cell}" is a formula with no saved result', "Save it again from Excel.")
            return parse_number(cell, decimal=self._marks[column] if doubtful else ".")
        except BowknotError as error:
            raise error.within(self.where(row, column)) from None

    def _mark_question(self, column: int) -> BowknotError:
        """The same for each of the column's cells, so that it is asked once."""
        cell = self._doubtful[column][0]
        row = next(row for row, cells in enumerate(self.rows) if cells[column] == cell)
        cause = f'"{cell}" could mean {re.sub("[.,]", "", cell)} or {cell.replace(",", ".")}'
        return BowknotError(
            self.where(row, column), cause, "Name the decimal mark (--decimal point or --decimal comma)."
        )

    def date_in(self, cell: str, place: str = "") -> date:
        """With day and month in the order that the table's other dates show."""
        return read_date(cell, place, self.date_order or self._order_shown)

    @cached_property
    def _order_shown(self) -> Order | None:
        return order_shown(cell for row in self.rows for cell in row)

    def swappable_date(self, columns: Iterable[int]) -> str | None:
        """A date such as 03/04/2020 that nothing in the table settles. Setting `date_order` does."""
        cells = (row[column] for column in columns for row in self.rows)
        found = next(filter(could_be_swapped, cells), None)
        return None if not found or self.date_order or self._order_shown else found

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        found = list(self.notes)
        for column, cells in self._doubtful.items():
            mark = self._marks[column]
            if not self.decimal and mark and (cell := next((cell for cell in cells if mark not in cell), None)):
                found.append(
                    f'{self.place}, column "{self.columns[column]}": "{cell}" is read as {re.sub("[.,]", "", cell)}, '
                    f"because other numbers have a decimal {'point' if mark == '.' else 'comma'}."
                )
        return tuple(found)

    @property
    def ambiguous(self) -> str | None:
        """A cell such as 1,234 that nothing in the table settles. Setting `decimal` does."""
        return next((cells[0] for column, cells in self._doubtful.items() if not self._marks[column]), None)

    @cached_property
    def _typed(self) -> list[list[str]]:
        """Each column's cells that have a point or a comma which a person, and not Excel, put there."""
        return [
            [
                cell
                for line, cell in zip(self.lines, cells, strict=True)
                if ("." in cell or "," in cell) and (line, column) not in self.stored
            ]
            for column, cells in enumerate(zip(*self.rows, strict=True))
        ]

    @cached_property
    def _doubtful(self) -> dict[int, list[str]]:
        found = (list(filter(EITHER_MARK.fullmatch, cells)) for cells in self._typed)
        return {column: cells for column, cells in enumerate(found) if cells}

    @cached_property
    def _marks(self) -> dict[int, str]:
        """The decimal mark of each column that has doubtful cells; "" where it cannot be told."""
        if self.decimal or not self._doubtful:
            return dict.fromkeys(self._doubtful, self.decimal or "")
        shown = [decimal_marks(cells) for cells in self._typed]
        anywhere = set().union(*shown)
        return {column: self._mark(cells, shown[column], anywhere) for column, cells in self._doubtful.items()}

    def _mark(self, doubtful: list[str], in_column: set[str], anywhere: set[str]) -> str:
        if in_column:
            return min(in_column) if len(in_column) == 1 else ""
        # Other columns may hold labels such as 1.2 or lists such as 1,2, so they only count if the delimiter agrees.
        used = {cell.rstrip("% ")[-4] for cell in doubtful}
        if used == {"."} and (anywhere == {"."} or (not anywhere and self.delimiter != ";")):
            return "."
        if anywhere == {"."} and self.delimiter == ",":
            return "."
        if anywhere == {","} and (self.delimiter == ";" or (used == {","} and self.delimiter != ",")):
            return ","
        return ""


def read_tables(name: str, content: bytes, most_rows: int | None = None) -> list[Table]:
    """One table for each sheet that is not empty. The content decides the format, not the name.

    No time is spent on a table of more than `most_rows`: it comes back marked `too_long`.
    """
    check_size(content, name)
    if content.startswith(_OLD_WORKBOOK):
        grids = read_old_sheets(name, content)
    elif content.startswith(_NEW_WORKBOOK):
        grids = read_sheets(name, content, most_rows)
    else:
        grids = [read_delimited(name, content, most_rows)]
    tables = [_table(name, grid) for grid in grids if grid.rows or grid.too_long]
    if not tables:
        raise BowknotError(name, "it is empty", "Give a table with one row for the column names and one for each item.")
    return tables


def _table(name: str, grid: Grid) -> Table:
    place = f'{name}, sheet "{grid.sheet}"' if grid.sheet else name
    if not grid.rows:
        return Table(place, grid.sheet, (), (), (), too_long=grid.too_long)
    grid, merged = with_one_header_row(grid)
    start, has_header = find_start(grid)
    header = grid.rows[start] if has_header else []
    rows, lines = grid.rows[start + has_header :], grid.lines[start + has_header :]
    notes = list(grid.warnings)
    if start:
        title = next(cell for cell in grid.rows[0] if cell)
        notes.append(
            f'{place}: the table starts in row {grid.lines[start]}. What is above ("{title[:60]}") is not used.'
        )
    if not has_header:
        notes.append(f"{place}: no row names the columns, so row {lines[0]} is read as data.")
    elif grid.delimiter and (problems := list(_overlong(place, len(header), rows, lines))):
        raise BowknotError.of(problems)
    if rows and _SUMMARY.fullmatch(label := next(cell for cell in rows[-1] if cell).rstrip(":")):
        notes.append(f'{place}, row {lines[-1]}: "{label}" is read like any other row. Delete it if it is a summary.')
    if len(rows) * max(map(len, rows), default=0) > MOST_CELLS:
        raise BowknotError(place, f"it has more than {MOST_CELLS:,} cells", "Keep only the columns that are needed.")
    used = [(index, cells) for index, cells in enumerate(zip_longest(header, *rows, fillvalue="")) if any(cells)]
    moved = {index: position for position, (index, _) in enumerate(used)}
    groups = merged.get(grid.lines[start], {}) if has_header else {}
    return Table(
        place,
        grid.sheet,
        tuple(" ".join(cells[0].split()) or f"Column {index + 1}" for index, cells in used),
        tuple(zip(*(cells[1:] for _, cells in used), strict=True)),
        tuple(lines),
        tuple(notes),
        grid.delimiter,
        frozenset((line, moved[column]) for line, column in grid.stored if column in moved),
        groups=tuple(" ".join(groups.get(index, "").split()) for index, _ in used),
        unnamed=frozenset(moved[index] for index, cells in used if not cells[0]),
        copied=frozenset((line, moved[column]) for line, column in grid.copied if column in moved),
        hidden=grid.hidden,
        too_long=grid.too_long,
    )


def column_named(table: Table, name: str, place: str) -> int:
    """By its heading, with or without its unit."""
    found = table.find(name)
    if found is None:
        bare = [plain_name(re.sub(r"[(\[][^()\[\]]*[)\]]$", "", heading)) for heading in table.columns]
        if bare.count(plain_name(name)) != 1:
            raise BowknotError(place, f'{table.place} has no column "{name}"', f"It has: {', '.join(table.columns)}.")
        found = bare.index(plain_name(name))
    return found


def _overlong(place: str, width: int, rows: list[list[str]], lines: list[int]) -> Iterable[Problem]:
    """An unquoted delimiter shifts the cells after it into the wrong columns."""
    for line, row in zip(lines, rows, strict=True):
        if len(row) > width and any(row[width:]):
            yield Problem(
                f"{place}, row {line}",
                f"it has {len(row)} cells, but the header has {width}",
                "Name every column, and put quotation marks around a cell that holds the separator, such as 0,5.",
            )
