"""Matching a table's columns, and reading its rows while collecting their errors."""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import PurePath

from ...study.errors import BowknotError, Problem
from ...study.records import Key
from ...study.schema import Study
from ...study.units import conversion
from ..tables.reader import Table, plain_name

_BRACKETS = re.compile(r"\s*[(\[]([^)\]]*).*")
Matching = Mapping[str, int | None]
"""For each field, its column."""


class Sheet:
    def __init__(self, table: Table, columns: Matching) -> None:
        self.table, self._columns = table, columns
        self.problems: list[Problem] = []
        self.notes: list[str] = []
        self.origins: dict[Key, int] = {}
        """The row that each element came from."""
        self.spare = [column for column in range(len(table.columns)) if column not in columns.values()]
        """The columns that nothing reads."""

    @property
    def title(self) -> str:
        """The file's name, for what the table itself does not name."""
        return PurePath(self.table.place.partition(', sheet "')[0]).stem

    @property
    def rows(self) -> range:
        return range(len(self.table.rows))

    def text(self, row: int, field: str) -> str:
        column = self._columns.get(field)
        return "" if column is None else self.table.rows[row][column]

    def inherited(self, row: int, field: str) -> str:
        """A blank cell continues the one above it, as worksheets are kept."""
        return next((text for above in range(row, -1, -1) if (text := self.text(above, field))), "")

    def number(self, row: int, field: str, unit: str | None = "") -> float | None:
        """In `unit`, if the column's heading gives another; with None, as it stands.

        None if it is blank or wrong. What is wrong is noted, so that the rest of the row is checked too.
        """
        column = self._columns.get(field)
        try:
            if column is None or (value := self.table.number(row, column)) is None:
                return None
            is_percent = self.table.rows[row][column].endswith("%")
            factor = 1 if unit is None or is_percent else self._factor(field, unit)
            return value if factor == 1 else float(f"{value * factor:.15g}")
        except BowknotError as error:
            self.problems += error.problems
            return None

    def unit(self, field: str) -> str:
        """What its column's heading has in brackets."""
        column = self._columns.get(field)
        found = None if column is None else _BRACKETS.search(self.table.columns[column])
        return found[1].strip() if found else ""

    def _factor(self, field: str, unit: str) -> float:
        given, place = self.unit(field), f'{self.table.place}, column "{self.table.columns[self._columns[field] or 0]}"'
        if given.lower() in ("", "-", "0-1", "probability", unit.lower()):
            return 1
        spelled = re.sub(r"^(a|failures|events|times)(?=\W)\s*(a )?", "per ", given, flags=re.IGNORECASE)
        factor = 0.01 if given == "%" and unit in ("", "probability", "fraction") else conversion(spelled, unit)
        if factor is None:
            wanted = f'"{unit}"' if unit else "plain numbers"
            raise BowknotError(
                place, f'"{given}" cannot be converted to {wanted}', "Convert the column and its heading."
            )
        if factor != 1 and (note := f"{place} is converted to {unit or 'plain numbers'}.") not in self.notes:
            self.notes.append(note)
        return factor

    def where(self, row: int, field: str = "") -> str:
        column = self._columns.get(field)
        return f"{self.table.place}, row {self.table.lines[row]}" if column is None else self.table.where(row, column)

    def refusal(self, row: int, field: str, cause: str, cure: str) -> BowknotError:
        return BowknotError(self.where(row, field), cause, cure)

    def required(self, row: int, field: str) -> str:
        if not (text := self.text(row, field)):
            raise self.refusal(row, field, "it is empty", "Fill it in, or delete the row.")
        return text

    @contextmanager
    def checking(self, row: int) -> Iterator[None]:
        try:
            yield
        except BowknotError as error:
            placed = error.problems[0].place.startswith(self.table.place)
            self.problems += (error if placed else error.within(self.where(row))).problems


@dataclass(frozen=True)
class TableKind:
    title: str
    fields: Mapping[str, tuple[str, ...]]
    """Each field's name, and other names that its column may have."""
    required: tuple[str, ...]
    apply: Callable[[Study, Sheet], Study]


def matched_columns(table: Table, kind: TableKind) -> dict[str, int | None]:
    """By name, whatever its letter case, spaces or unit in brackets. Of two columns alike, neither is taken."""
    names = [plain_name(_BRACKETS.sub("", column)) for column in table.columns]
    found: dict[str, int | None] = {}
    for field, others in kind.fields.items():
        fitting = (names.index(name) for name in map(plain_name, (field, *others)) if names.count(name) == 1)
        found[field] = next((column for column in fitting if column not in found.values()), None)
    return found


def import_table(study: Study, table: Table, kind: TableKind, columns: Matching) -> tuple[Study, list[str]]:
    """The study with the table in it, and warnings."""
    if missing := [field for field in kind.required if columns.get(field) is None]:
        cause = f"no one column is named {' or '.join(missing)}"
        raise BowknotError(table.place, cause, f"Its columns are: {', '.join(table.columns)}.")
    if not table.rows:
        raise BowknotError(table.place, "it has no rows below its header", "Fill it in.")
    sheet = Sheet(table, columns)
    try:
        study = kind.apply(study, sheet)
    except BowknotError as error:
        for problem in error.problems:
            row = sheet.origins.get(problem.element or ("", ""))
            sheet.problems.append(
                replace(problem, place=f"{table.place if row is None else sheet.where(row)}, {problem.place}")
            )
    if sheet.problems:
        raise BowknotError.of(dict.fromkeys(sheet.problems))
    unread = ", ".join(f'"{table.columns[column]}"' for column in sheet.spare)
    return study, [
        *table.warnings,
        *sheet.notes,
        *[f"{table.place}: these columns are not imported: {unread}."] * bool(unread),
    ]
