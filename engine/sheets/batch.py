"""Steps on one sheet that share a draft, and so one validation of the whole study."""

from collections.abc import Callable, Sequence

from pydantic import BaseModel

from ..formats.shown import refuse_unit_in_doubt
from ..study.errors import BowknotError
from ..study.schema import Study
from .base import Sheet
from .draft import Draft

NEW = "+"
"""Starts the id that the browser gives a row until it is stored."""


class Step(BaseModel):
    """For one row: "set", "delete", "move", "discard", "undo", "redo", or a sheet's command."""

    action: str = "set"
    row: str = ""
    cells: dict[str, str] = {}
    was: dict[str, str] = {}
    """What the cells showed when typing began."""
    before: str | None = None


class Batch:
    def __init__(self, sheet: Sheet, resolved: Callable[[str | None], str | None]) -> None:
        """`resolved` gives the id that a row had when the batch began."""
        self._sheet, self._draft, self._resolved = sheet, Draft(sheet.study), resolved
        self._rows: dict[str, str] = {}
        self.told: list[str] = []
        self.shows: dict[str, str] = {}

    def attempt(self, steps: Sequence[Step]) -> BowknotError | None:
        """Make all of the steps or none. They are checked as far as that needs no whole study."""
        draft = self._draft
        draft.told, draft.shows = [], {}
        try:
            with draft.trial():
                for step in steps:
                    self._make(step)
        except BowknotError as error:
            return error
        self.told += draft.told
        self.shows |= draft.shows
        return None

    def _make(self, step: Step) -> None:
        sheet, draft = self._sheet, self._draft
        row, before = (self._rows.get(name or "") or self._resolved(name) for name in (step.row, step.before))
        assert row is not None
        if step.action == "set":
            is_new = row.startswith(NEW) and row not in sheet.rows
            for key, text in step.cells.items():
                refuse_unit_in_doubt(text, sheet.rows.get(row, {}).get(key, ""))
            stored = sheet.add(draft, step.cells, before) if is_new else sheet.set(draft, row, step.cells)
            draft.journal.set(self._rows, step.row, stored)
        elif step.action == "delete":
            sheet.delete(draft, row)
        elif step.action == "move":
            sheet.move(draft, row, before)
        else:
            sheet.command(draft, row, step.action, step.cells)

    def has_stored(self, row: str) -> bool:
        return row in self._rows

    def finished(self) -> tuple[Study, dict[str, str]]:
        """The validated study, and the new id of each row whose id has changed."""
        study, ids = self._draft.study, self._sheet.stored_ids(self._draft)
        return study, {old: new for old, drafted in self._rows.items() if (new := ids.get(drafted, drafted)) != old}
