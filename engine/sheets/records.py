"""Sheets of records that have no ids, and of grids of names."""

import hashlib
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any, ClassVar

from ..formats.cells import cell
from ..study.errors import BowknotError
from ..study.records import Record
from ..study.schema import Study
from .base import Cells, Column, Sheet, chosen, placed
from .draft import Draft
from .fields import column, value_of


class Records(Sheet):
    """A row goes by its contents. The outbox follows it from one such id to the next."""

    kind: ClassVar[type[Record]]
    hints: ClassVar[Mapping[str, str]] = {}

    def records(self, study: Study) -> Sequence[Record]:
        raise NotImplementedError

    def with_records(self, study: Study, records: tuple[Any, ...]) -> Study:
        raise NotImplementedError

    def unit(self, field: str) -> str:
        return ""

    def columns(self) -> list[Column]:
        return [column(self.study, self.kind, field, self.hints.get(field, "")) for field in self.kind.model_fields]

    def _by_id(self, study: Study) -> dict[str, Record]:
        found, seen = {}, Counter[str]()
        for record in self.records(study):
            digest = hashlib.sha256(record.model_dump_json().encode()).hexdigest()[:12]
            seen[digest] += 1
            found[f"{digest}.{seen[digest]}"] = record
        return found

    def cells_of(self, record: Any) -> Cells:
        return {field: cell(self.study, record, field) for field in self.kind.model_fields}

    def list_rows(self) -> dict[str, Cells]:
        return {row: self.cells_of(record) for row, record in self._by_id(self.study).items()}

    def made(self, draft: Draft, old: Record | None, cells: Cells) -> Record:
        """A blank cell takes the field's default."""
        kept = {field: getattr(old, field) for field in self.kind.model_fields if old and field not in cells}
        typed = {
            f: value_of(draft, self.study, self.kind, f, text, self.unit(f))
            for f, text in cells.items()
            if text.strip()
        }
        return self.kind.made(kept | typed)

    def _store(self, draft: Draft, records: Mapping[str, Record], order: Sequence[str], row: str = "") -> str:
        draft.apply(lambda study: self.with_records(study, tuple(records[name] for name in order)))
        return list(self._by_id(draft.study))[order.index(row)] if row else ""

    def _current(self, draft: Draft, row: str) -> dict[str, Record]:
        if row not in (records := self._by_id(draft.study)):
            raise BowknotError("", "its row is gone", "Type it again.")
        return records

    def set(self, draft: Draft, row: str, cells: Cells) -> str:
        records = self._current(draft, row)
        return self._store(draft, records | {row: self.made(draft, records[row], cells)}, list(records), row)

    def add(self, draft: Draft, cells: Cells, before: str | None) -> str:
        records = self._by_id(draft.study)
        return self._store(
            draft, records | {"new": self.made(draft, None, cells)}, placed(list(records), "new", before), "new"
        )

    def delete(self, draft: Draft, row: str) -> None:
        records = self._current(draft, row)
        self._store(draft, records, [name for name in records if name != row])

    def move(self, draft: Draft, row: str, before: str | None) -> None:
        records = self._current(draft, row)
        self._store(draft, records, placed(list(records), row, before))


class Grid(Sheet):
    """Rows and columns go by their names, and each cell holds one of some words."""

    named_by = "name"
    grows = ordered = False

    def axes(self) -> tuple[str, list[str], list[str], list[str]]:
        """The heading over the rows' names; those names; the columns' names; and the words."""
        raise NotImplementedError

    def cells(self, study: Study) -> Sequence[Sequence[str]]:
        raise NotImplementedError

    def with_grid(self, study: Study, cells: list[list[str]]) -> Study:
        raise NotImplementedError

    def columns(self) -> list[Column]:
        heading, _, across, words = self.axes()
        return [
            Column("name", heading, 170, readonly=True),
            *(Column(f"in {name}", name, choices=words) for name in across),
        ]

    def list_rows(self) -> dict[str, Cells]:
        _, down, across, _ = self.axes()
        return {
            name: {"name": name} | {f"in {column}": word for column, word in zip(across, words, strict=True)}
            for name, words in zip(down, self.cells(self.study), strict=True)
        }

    def set(self, draft: Draft, row: str, cells: Cells) -> str:
        _, down, across, words = self.axes()
        grid = [list(line) for line in self.cells(draft.study)]
        for key, text in cells.items():
            grid[down.index(row)][across.index(key.removeprefix("in "))] = chosen(text, words) if text.strip() else ""
        draft.apply(lambda study: self.with_grid(study, grid))
        return row
