"""The rows of one import, with the errors and the notes that reading them brings."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import PurePath

from ...study.errors import BowknotError, Problem
from ...study.records import Key
from ..quantities import read_quantity
from ..tables.contents import says_nothing
from ..tables.headings import read_heading
from ..tables.reader import Table
from .units import basis_in, unit_factor

_DITTO = re.compile(r"[\"“”〃]|''|-\"-|ditto|(same )?as above|see above", re.IGNORECASE)
_ROWS_NAMED = 8


def name_key(name: str) -> str:
    """Names that differ only in case or spacing are one name. The space in "1 2" is kept, as 12 is another number."""
    return re.sub(r"(?<!\d) | (?!\d)", "", " ".join(name.casefold().split()))


class Intake:
    def __init__(self, tables: Sequence[tuple[Table, Sequence[str]]], currency: str) -> None:
        """Each table comes with the field of each of its columns."""
        self.currency = currency
        self.problems: list[Problem] = []
        self.origins: dict[Key, Row] = {}
        """The row that each element came from."""
        self._notes: dict[tuple[str, str], dict[int, None]] = defaultdict(dict)
        self._spellings: dict[tuple[str, str], str] = {}
        self.sheets = [Sheet(self, table, roles) for table, roles in tables]

    @property
    def rows(self) -> Iterator[Row]:
        return (row for sheet in self.sheets for row in sheet.rows)

    def note(self, words: str, place: str = "", line: int | None = None) -> None:
        """The same words about several rows become one note."""
        self._notes[place, words].update({} if line is None else {line: None})

    @property
    def notes(self) -> list[str]:
        found = []
        # What is routine comes last, so that it cannot crowd out the rest.
        for (place, words), lines in sorted(self._notes.items(), key=lambda note: note[0][1].endswith("row above.")):
            rows = ", ".join(map(str, list(lines)[:_ROWS_NAMED]))
            if len(lines) > _ROWS_NAMED:
                rows += f" and {len(lines) - _ROWS_NAMED:,} more"
            where = f"{place}, {'rows' if len(lines) > 1 else 'row'} {rows}" if lines else place
            found.append(f"{where}: {words}" if where else words)
        return found

    def one_spelling(self, row: Row, noun: str, name: str) -> str:
        """The name as it was first written."""
        first = self._spellings.setdefault((noun, name_key(name)), name)
        if first != name:
            row.note(f'the {noun} "{name}" is taken to be "{first}".')
        return first


class Sheet:
    def __init__(self, intake: Intake, table: Table, roles: Sequence[str]) -> None:
        self.intake, self.table = intake, table
        self.columns: dict[str, list[int]] = defaultdict(list)
        """By field. Those that nothing reads are under ""."""
        for column, role in enumerate(roles):
            self.columns[role].append(column)
        self.rows: list[Row] = []
        for index, cells in enumerate(table.rows):
            if cells == table.columns:
                Row(self, index, None).note("the headings are repeated here, and are left out.")
            else:
                self.rows.append(Row(self, index, self.rows[-1] if self.rows else None))
        if table.copied:
            intake.note("a cell that is merged downwards holds for each of its rows.", table.place)

    @property
    def title(self) -> str:
        """For what the table itself does not name: the file's name, or the sheet's if there are several."""
        if len(self.intake.sheets) > 1:
            return self.table.sheet
        return PurePath(self.table.place.partition(', sheet "')[0]).stem

    def unit(self, column: int) -> str:
        return self.table.heading(column).unit or read_heading(self.table.groups[column]).unit


class Row:
    """Wherever a field is asked for, a column's position will do."""

    def __init__(self, sheet: Sheet, index: int, above: Row | None) -> None:
        self.sheet, self.index, self.above = sheet, index, above
        self._inherited: dict[str, str] = {}

    @property
    def line(self) -> int:
        return self.sheet.table.lines[self.index]

    def _column(self, field: str | int) -> int | None:
        return field if isinstance(field, int) else next(iter(self.sheet.columns[field]), None)

    def text(self, field: str | int) -> str:
        column = self._column(field)
        return "" if column is None else self.sheet.table.rows[self.index][column]

    def texts(self, field: str) -> list[str]:
        """From each column that holds the field, without those that say "none"."""
        return [text for text in map(self.text, self.sheet.columns[field]) if not says_nothing(text)]

    def own(self, field: str | int) -> str:
        """Its text, unless that only carries on from the row above."""
        text = self.text(field)
        return "" if (self.line, self._column(field)) in self.sheet.table.copied or _DITTO.fullmatch(text) else text

    def inherited(self, field: str) -> str:
        """A blank cell continues the one above it, as worksheets are kept. Ask the rows in their order."""
        text = "" if _DITTO.fullmatch(self.text(field)) else self.text(field)
        source = self.above
        while not text and source and self.sheet.columns[field]:
            if text := source._inherited.get(field) or source.own(field):
                self.note(f"the {field} is taken from the row above.")
            source = None if field in source._inherited else source.above
        self._inherited[field] = text
        return text

    def number(self, field: str | int, unit: str | None = "", given: str = "") -> float | None:
        """In `unit`, if the cell, `given` or the heading has another; with None, as it stands.

        None if it is blank or wrong. What is wrong is noted, so that the rest of the row is checked too.
        """
        column, text = self._column(field), self.text(field)
        if text.lower() in ("nan", "null", "#n/a"):
            self.note(f'"{text}" is read as a blank.')
        if column is None or says_nothing(text) or _DITTO.fullmatch(text):
            return None
        try:
            return self._number(column, unit, given)
        except BowknotError as error:
            self.sheet.intake.problems += error.problems
            return None

    def _number(self, column: int, unit: str | None, given: str) -> float | None:
        table, text = self.sheet.table, self.text(column)
        try:
            value = table.number(self.index, column)
        except BowknotError:
            if unit is None or text.startswith("=") or not re.search(r"[^\d\s.,%+\-−]", text):
                raise
            quantity = read_quantity(text, unit, self.where(column), self.sheet.intake.currency)
            if not quantity.understood:
                raise
            self.note(quantity.understood)
            return quantity.value
        if value is None or unit is None:
            return value
        place = self.where(column) if given else table.column_place(column)
        given = given or self.sheet.unit(column) or basis_in(table.columns[column], unit)
        if text.endswith("%"):
            # The cell's own sign has divided it by 100 already.
            if unit.startswith("%"):
                return float(f"{value * 100:.15g}")
            given = re.sub("%|percent", "", given).strip()
        factor = unit_factor(given, unit, place)
        if factor == 1:
            return value
        self.sheet.intake.note(f"{table.column_place(column)} is converted to {unit or 'plain numbers'}.")
        return float(f"{value * factor:.15g}")

    def where(self, field: str | int | None = None) -> str:
        column = None if field is None else self._column(field)
        table = self.sheet.table
        return f"{table.place}, row {self.line}" if column is None else table.where(self.index, column)

    def note(self, words: str) -> None:
        self.sheet.intake.note(words, self.sheet.table.place, self.line)

    def refusal(self, field: str | int, cause: str, cure: str) -> BowknotError:
        return BowknotError(self.where(field), cause, cure)

    def required(self, field: str | int) -> str:
        if not (text := self.text(field)):
            raise self.refusal(field, "it is empty", "Fill it in, or delete the row.")
        return text

    @contextmanager
    def checking(self) -> Iterator[None]:
        try:
            yield
        except BowknotError as error:
            placed = error.problems[0].place.startswith(self.sheet.table.place)
            self.sheet.intake.problems += (error if placed else error.within(self.where())).problems
