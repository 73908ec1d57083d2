"""A study from a workbook, with all its errors at once."""

import json
import re
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, get_origin

from pydantic import ValidationError

from ...study.errors import BowknotError, Problem
from ...study.fault_trees import Gate
from ...study.records import Element, Key, Record, marked_fields
from ...study.schema import Study
from ..cells import alternatives_of, choices, parsed
from ..study_json import check_version
from ..tables.reader import Table, plain_name
from ..upgrade import name_the_threat, upgraded
from . import layout
from .layout import HELP, KEY, PARENT, ROLE, STUDY, Kinds

_DEEPEST = 70


@dataclass
class _Row:
    table: Table
    cells: dict[str, tuple[int, int]]
    """The filled cells' (row, column), by path."""
    used: set[str] = field(default_factory=lambda: {PARENT, ROLE, KEY, "format_version"})

    def text(self, path: str) -> str:
        return self.table.rows[self.cells[path][0]][self.cells[path][1]] if path in self.cells else ""

    def where(self, path: str = "") -> str:
        if path in self.cells:
            return self.table.where(*self.cells[path])
        row = f"{self.table.place}, row {self.table.lines[next(iter(self.cells.values()))[0]]}"
        return f'{row}, column "{path}"' if path else row


def _study_sheet(tables: Sequence[Table]) -> Table | None:
    named = (table for table in tables if plain_name(table.sheet) == "study" and len(table.columns) > 1)
    return next((table for table in named if any(plain_name(row[0]) == "formatversion" for row in table.rows)), None)


def is_workbook(tables: Sequence[Table]) -> bool:
    return _study_sheet(tables) is not None


def read_workbook(tables: Sequence[Table]) -> tuple[Study, list[str]]:
    reader = _Reader(tables)
    study = reader.study()
    parts = (
        *study.components,
        *study.conditions,
        *study.causes,
        *study.modifiers,
        *study.voted_groups,
        *study.segments,
    )
    loose = (part for part in (*parts, *study.events) if not study.index.used_by(part.key))
    return study, [*reader.warnings, *(f"{part.place} is in no result, as nothing lists its id." for part in loose)]


def _decoded(text: str, kind: type) -> Any:
    """JSON if it is that, else None."""
    with suppress(ValueError, RecursionError):
        if isinstance(value := json.loads(text), kind):
            return value
    return None


def _text(cell: str) -> str:
    exact = _decoded(cell, str) if cell.startswith('"') else None
    return cell if exact is None else exact


class _Reader:
    def __init__(self, tables: Sequence[Table]) -> None:
        self.warnings: list[str] = []
        self._problems: list[Problem] = []
        self._waiting: dict[tuple[str, str, str], list[_Row]] = defaultdict(list)
        self._places: dict[Key, str] = {}
        own = _study_sheet(tables)
        assert own
        known = {plain_name(name): name for name in layout.sheets()}
        self._own = _Row(own, {_path(STUDY, row[0]): (n, 1) for n, row in enumerate(own.rows) if row[1]})
        if len(self._own.cells) < sum(bool(row[1]) for row in own.rows):
            self._problems.append(Problem(own.place, "a field is listed twice", "Keep one row for each."))
        for table in tables:
            if table is not own and (sheet := known.get(plain_name(table.sheet))):
                self._take(sheet, table)
            elif table is not own and table.sheet != HELP:
                self.warnings.append(f"{table.place} is no part of a study, and is not read.")

    def _take(self, sheet: str, table: Table) -> None:
        self.warnings += table.warnings
        paths = [_path(sheet, column) for column in table.columns]
        if len(set(paths)) < len(paths):
            self._problems.append(Problem(table.place, "two columns have the same name", "Remove or rename one."))
        for position, texts in enumerate(table.rows):
            row = _Row(table, {path: (position, n) for n, path in enumerate(paths) if texts[n]})
            self._waiting[sheet, _text(row.text(PARENT)), row.text(ROLE)].append(row)

    def study(self) -> Study:
        stated = self._own.text("format_version")
        try:
            version = check_version(int(stated) if stated.isdecimal() and len(stated) < 9 else None)
        except BowknotError as error:
            raise error.within(self._own.table.place) from None
        fields = self._fields(Study, self._own, "", "", 0)
        self._check_used(self._own)
        # Rows under one that could not be read are not strays.
        for row in () if self._problems else (row for rows in self._waiting.values() for row in rows):
            self._problems.append(
                Problem(row.where(PARENT), "it belongs to nothing that has such parts", "Correct the id or key.")
            )
        if not self._problems:
            try:
                study = self._made(Study, fields, self._own, "")
            except BowknotError as error:
                places = (
                    self._places.get(p.element or ("", ""), self._own.table.place.rpartition(", ")[0])
                    for p in error.problems
                )
                raise BowknotError.of(
                    replace(p, place=f"{place}, {p.place}") for p, place in zip(error.problems, places, strict=True)
                ) from None
            if isinstance(study, Study):
                return upgraded(study, version)
        raise BowknotError.of(self._problems)

    def _check_used(self, row: _Row) -> None:
        for path in sorted(row.cells.keys() - row.used):
            self._problems.append(
                Problem(row.where(path), f'"{path}" does not apply here', "Clear it, or check its name.")
            )

    def _record(self, kinds: Kinds, row: _Row, prefix: str, key: str, depth: int) -> Record | None:
        kind: type[Record] | None = kinds[0]
        if len(kinds) > 1:
            by_name = {plain_name(one.model_fields["kind"].default): one for one in kinds}
            kind = by_name.get(plain_name(row.text(f"{prefix}kind")))
        if kind is None or depth > _DEEPEST:
            names = ", ".join(str(one.model_fields["kind"].default) for one in kinds if "kind" in one.model_fields)
            self._problems.append(
                Problem(
                    row.where(f"{prefix}kind"),
                    "its kind is missing or unknown" if kind is None else "it is nested too deeply",
                    f"Use one of: {names}." if kind is None else "Split it.",
                )
            )
            row.used.update(row.cells)
            return None
        problems = len(self._problems)
        fields = self._fields(kind, row, prefix, key, depth)
        return self._made(kind, fields, row, prefix) if len(self._problems) == problems else None

    def _made(self, kind: type[Record], fields: dict[str, Any], row: _Row, prefix: str) -> Record | None:
        try:
            return kind(**fields)
        except ValidationError as error:
            self._problems += [
                Problem(row.where(prefix + str(detail["loc"][0])), detail["msg"], "Correct it.")
                for detail in error.errors()
            ]
            return None

    def _fields(self, kind: type[Record], row: _Row, prefix: str, key: str, depth: int) -> dict[str, Any]:
        fields: dict[str, Any] = {}
        for name in kind.model_fields:
            path = prefix + name
            if kinds := layout.inner(kind, name):
                row.used.add(path)
                if self._mentions(kinds, row, path, key):
                    fields[name] = self._record(kinds, row, f"{path}.", key, depth)
            elif kinds := layout.listed(kind, name):
                rows = self._waiting.pop(_address(kinds, key, path), []) if key or row is self._own else []
                fields[name] = [self._item(kinds, one, depth + 1) for one in rows]
            elif path in row.cells:
                row.used.add(path)
                try:
                    fields[name] = _value(kind, name, row, path)
                except BowknotError as error:
                    self._problems += [replace(problem, place=row.where(path)) for problem in error.problems]
        if kind is Gate and "is_line" in row.cells:
            row.used.add("is_line")
            name_the_threat(fields, plain_name(row.text("is_line")) in ("yes", "true"))
        return fields

    def _mentions(self, kinds: Kinds, row: _Row, path: str, key: str) -> bool:
        lists = ((held, name) for kind in kinds for name in kind.model_fields if (held := layout.listed(kind, name)))
        has_rows = bool(key or row is self._own) and any(
            _address(held, key, f"{path}.{name}") in self._waiting for held, name in lists
        )
        return has_rows or any(cell == path or cell.startswith(f"{path}.") for cell in row.cells)

    def _item(self, kinds: Kinds, row: _Row, depth: int) -> Record | None:
        record = self._record(kinds, row, "", _text(row.text(KEY) or row.text("id")), depth)
        self._check_used(row)
        if isinstance(record, Element):
            self._places[record.key] = row.where()
        return record


def _address(kinds: Kinds, key: str, path: str) -> tuple[str, str, str]:
    sheet = layout.sheet_for(kinds)
    return sheet, key, path if layout.needs_role(sheet) else ""


def _path(sheet: str, column: str) -> str:
    known = (PARENT, ROLE, KEY, "format_version", *layout.sheets()[sheet])
    return next((path for path in known if plain_name(path) == plain_name(column)), column.lower())


def _value(kind: type[Record], name: str, row: _Row, path: str) -> Any:
    held, text = alternatives_of(kind.model_fields[name].annotation)[0], row.text(path)
    if held in (float, int):
        return row.table.number(*row.cells[path])
    if float in alternatives_of(kind.model_fields[name].annotation) and not re.search(r"[^\W\deE]|_", text):
        return row.table.number(*row.cells[path])
    if name not in marked_fields(kind) and choices(kind, name):
        return parsed(kind, name, text)
    if get_origin(held) is tuple:
        exact = _decoded(text, list) if text.startswith("[") else None
        return [item.strip() for item in text.replace("\n", ";").split(";") if item.strip()] if exact is None else exact
    return _text(text)
