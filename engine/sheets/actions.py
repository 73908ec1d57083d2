"""The action register as a sheet."""

from collections.abc import Sequence
from typing import Any

from ..study.actions import RegisteredAction, action_register, with_register
from ..study.hazop import HazopRow
from ..study.records import Record
from ..study.schema import Study
from .base import Cells, Column, required
from .draft import Draft
from .hazop import STATUSES, action_details
from .records import Records


class Actions(Records):
    name, title, kind, ordered = "actions", "Actions", RegisteredAction, False

    def columns(self) -> list[Column]:
        return [
            Column("action", "Action", 420),
            Column("owner", "Owner", 150, suggests=True),
            Column("due", "Due", 110, hint='Such as 2027-03-15, "15 Mar" or "in 2 weeks".'),
            Column("status", "Status", 100, choices=STATUSES),
            Column("origin", "Raised in", 200, readonly=True),
        ]

    def cells_of(self, record: Any) -> Cells:
        origin = f"HAZOP: {self.study.find(HazopRow, record.row).title}" if record.row else "Review"
        return {field: getattr(record, field) for field in ("action", "owner", "due", "status")} | {"origin": origin}

    def made(self, draft: Draft, old: Record | None, cells: Cells) -> Record:
        typed = {field: action_details(draft, field, text.strip()) for field, text in cells.items()}
        fields = (old.model_dump() if old else {}) | typed
        required(fields, "action", "an action")
        return RegisteredAction.made(fields)

    def records(self, study: Study) -> Sequence[Record]:
        return action_register(study)

    def with_records(self, study: Study, records: tuple[Any, ...]) -> Study:
        return with_register(study, records)

    def add(self, draft: Draft, cells: Cells, before: str | None) -> str:
        """Always at the end, as it belongs to no HAZOP row."""
        return super().add(draft, cells, None)
