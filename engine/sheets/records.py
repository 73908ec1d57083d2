"""Sheets of records that have no ids, and of grids of names."""

import hashlib
from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, ClassVar

from ..edits.elements import put
from ..edits.journal import Listing
from ..formats.cells import cell
from ..study.errors import BowknotError
from ..study.records import Element, Record
from ..study.schema import Study
from .base import Cells, Column, Sheet
from .choices import Choices
from .draft import Draft
from .fields import column, value_of


class _Pending:
    """A sheet's records in a draft. There a row keeps the id that it came with, whatever it comes to hold."""

    def __init__(self, records: dict[str, Record], draft: Draft) -> None:
        self.records, self.order = records, Listing(records, draft.journal)
        self.last = {"action": ""}
        self._names = {getattr(record, "name", "") for record in records.values()}

    def listed(self) -> tuple[Record, ...]:
        return tuple(self.records[row] for row in self.order)

    def note_name(self, old: Any, new: Any) -> bool:
        """Whether a record is renamed to a name that some record has or has had."""
        is_known = new.name != old.name and new.name in self._names
        self._names |= {old.name, new.name}
        return is_known


class Records(Sheet):
    """A row goes by its contents. The outbox follows it from one such id to the next."""

    kind: ClassVar[type[Record]]
    hints: ClassVar[Mapping[str, str]] = {}
    names_are_followed: ClassVar[bool] = False
    """Whether a grid or other rows refer to the records by their names, and follow when those change."""

    def records(self, study: Study) -> Sequence[Record]:
        raise NotImplementedError

    def with_records(self, study: Study, records: tuple[Any, ...]) -> Study:
        holder = self.holder(study, records)
        assert holder, "A sheet says either what holds its records, or how they are stored."
        return put(study, holder)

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
        return {field: cell(self.study, record, field, self.unit(field)) for field in self.kind.model_fields}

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

    def holder(self, study: Study, records: tuple[Any, ...]) -> Element | None:
        """The element that would hold these records, if it is one that holds them."""
        return None

    def _pending(self, draft: Draft, row: str | None = None) -> _Pending:
        pending = draft.kept("records", lambda: _Pending(self._by_id(self.study), draft))
        if row is not None and row not in pending.order:
            raise BowknotError("", "its row is gone", "Type it again.")
        return pending

    def _prepare(self, draft: Draft, action: str) -> None:
        """Have the records stored when the study is next asked for."""
        pending = self._pending(draft)
        if self.names_are_followed and pending.last["action"] not in ("", action):
            # A row that is added where another went would be taken for that one under a new name.
            draft.validate()
        draft.journal.set(pending.last, "action", action)
        draft.defer("records", lambda study: self.with_records(study, pending.listed()))

    def _check(self, draft: Draft, record: Record) -> None:
        """Refuse a record that is wrong by itself, with the message that it has among the others."""
        alone = self.holder(self.study, (record,))
        if alone and any(alone.faults(draft.settled)):
            draft.check(filter(None, [self.holder(self.study, self._pending(draft).listed())]))

    def stored_ids(self, draft: Draft) -> Mapping[str, str]:
        return dict(zip(self._pending(draft).order, self._by_id(draft.study), strict=True))

    def set(self, draft: Draft, row: str, cells: Cells) -> str:
        pending = self._pending(draft, row)
        old = pending.records[row]
        new = self.made(draft, old, cells)
        # Names are followed from one stored list to the next, which could not tell such a change from a move.
        takes_known_name = self.names_are_followed and pending.note_name(old, new)
        if takes_known_name:
            draft.validate()
        self._prepare(draft, "set")
        draft.journal.set(pending.records, row, new)
        self._check(draft, new)
        if takes_known_name:
            draft.validate()
        return row

    def add(self, draft: Draft, cells: Cells, before: str | None) -> str:
        pending, record = self._pending(draft), self.made(draft, None, cells)
        self._prepare(draft, "add")
        row = f"added {len(pending.records)}"
        draft.journal.set(pending.records, row, record)
        pending.order.place(row, before)
        self._check(draft, record)
        return row

    def delete(self, draft: Draft, row: str) -> None:
        pending = self._pending(draft, row)
        self._prepare(draft, "delete")
        pending.order.discard(row)

    def move(self, draft: Draft, row: str, before: str | None) -> None:
        pending = self._pending(draft, row)
        self._prepare(draft, "move")
        pending.order.place(row, before)


class Grid(Sheet):
    """Rows and columns go by their names, and each cell holds one of some words."""

    named_by = "name"
    grows = ordered = sorts = False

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
        grid = draft.kept("grid", lambda: {name: dict(shown) for name, shown in self.rows.items()})
        for key, text in cells.items():
            draft.journal.set(grid[row], key, self._words.chosen(text) if text.strip() else "")

        def stored(study: Study) -> Study:
            return self.with_grid(study, [[line[key] for key in line if key != "name"] for line in grid.values()])

        draft.defer("grid", stored)
        return row

    @cached_property
    def _words(self) -> Choices:
        return Choices(self.axes()[3])
