"""Refused text that was deleted from a sheet. No revision holds it, so it is kept here for undo to bring back."""

from collections.abc import Sequence

from pydantic import BaseModel, Field

from .sheets.batch import Step
from .sheets.desk import Desk, Held

_MOST_DELETIONS = 20


class Deletion(BaseModel):
    cells: list[Held]
    revision: int
    """The study's revision once they were deleted."""
    alone: bool
    """Whether the study itself stayed as it was."""
    has_later_refusals: bool = False
    """Whether more text was refused afterwards, which undo takes back first."""


class UndoableDesk(Desk):
    deletions: list[Deletion] = Field(default_factory=list)

    def note_edit(self, steps: Sequence[Step], held_before: Sequence[Held], revision: int, alone: bool) -> None:
        before, after = set(map(_place, held_before)), set(map(_place_and_text, self.held))
        gone = [cell for cell in held_before if cell.text.strip() and _place_and_text(cell) not in after]
        if gone and all(map(_is_deletion, steps)):
            deletion = Deletion(cells=gone, revision=revision, alone=alone)
            self.deletions = [*self.deletions, deletion][-_MOST_DELETIONS:]
        elif alone and (last := self._last_alone(revision)) and not before.issuperset(map(_place, self.held)):
            last.has_later_refusals = True

    def undo_typing(self, revision: int) -> bool:
        """Take back the last thing that was typed or deleted, if it left the study as it was."""
        deletion = self._last_alone(revision)
        kept = [cell for cell in self.held if not (cell.revision == revision and cell.alone)]
        has_refused = len(kept) < len(self.held)
        if deletion and not (deletion.has_later_refusals and has_refused):
            self.deletions = [other for other in self.deletions if other is not deletion]
            self._bring_back(deletion)
            return True
        if deletion:
            deletion.has_later_refusals = False
        self.held = kept
        return has_refused

    def follow_history(self, left: int, reached: int) -> None:
        """Undo or redo has taken the study from one revision to another."""
        for deletion in self.deletions:
            if not deletion.alone and deletion.revision == left > reached:
                self._bring_back(deletion)
            elif not deletion.alone and deletion.revision == reached > left:
                deleted = set(map(_place_and_text, deletion.cells))
                self.held = [cell for cell in self.held if _place_and_text(cell) not in deleted]

    def _last_alone(self, revision: int) -> Deletion | None:
        return next((past for past in reversed(self.deletions) if past.alone and past.revision == revision), None)

    def _bring_back(self, deletion: Deletion) -> None:
        typed_since = {_place(cell) for cell in self.held if cell.text.strip()}
        returning = {_place(cell): cell for cell in deletion.cells if _place(cell) not in typed_since}
        self.held = [*(cell for cell in self.held if _place(cell) not in returning), *returning.values()]


def _is_deletion(step: Step) -> bool:
    is_blank = bool(step.cells) and not any(text.strip() for text in step.cells.values())
    return step.action == "delete" or (step.action == "set" and is_blank)


def _place(cell: Held) -> tuple[object, ...]:
    return cell.sheet, cell.alternative, cell.row, cell.column


def _place_and_text(cell: Held) -> tuple[object, ...]:
    return *_place(cell), cell.text
