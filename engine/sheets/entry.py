"""What a batch of typed cells does to a study. All that can be stored is, and the rest is held with its reason."""

from collections.abc import Iterator, Mapping, Sequence

from pydantic import BaseModel

from ..study.errors import BowknotError
from ..study.schema import Study
from . import sheet_at
from .base import Address, Cells, Sheet
from .draft import Draft

NEW = "+"
"""Starts the id that the browser gives a row until it is stored."""
_MOST_ALIASES, _MOST_RETRIED, _MOST_REVERSED = 5000, 20, 20


class Step(BaseModel):
    """For one row: "set", "delete", "move", "discard", "undo", "redo", or a sheet's command."""

    action: str = "set"
    row: str = ""
    cells: dict[str, str] = {}
    was: dict[str, str] = {}
    """What the cells showed when typing began."""
    before: str | None = None


class Held(BaseModel):
    """A typed cell that is not in the study."""

    sheet: Address
    row: str
    column: str
    text: str
    reason: str
    theirs: str | None = None
    """What another tab has put there instead."""
    place: str = ""
    alternative: str = ""
    before: str | None = None
    """For a new row: where it goes."""
    revision: int = 0
    alone: bool = False
    """Whether the edit that it came with changed nothing else."""


class Desk(BaseModel):
    """What is kept beside a study, for its sheets."""

    held: list[Held] = []
    aliases: list[tuple[Address, str, str]] = []
    """Rows whose ids have changed: the sheet, the old id, and the new."""

    def aliases_in(self, address: Address) -> dict[str, str]:
        return {old: new for sheet, old, new in self.aliases if sheet == address}

    def held_in(self, address: Address) -> list[Held]:
        return [one for one in self.held if one.sheet == address]


class Typing:
    """One edit to one sheet. Afterwards `study` and `desk` hold what came of it."""

    def __init__(self, study: Study, desk: Desk, address: Address, alternative: str = "") -> None:
        self._alternative = alternative
        self.study, self.desk, self._address = study, desk.model_copy(deep=False), address
        self.desk.held, self.desk.aliases = list(desk.held), list(desk.aliases)
        self._aliases = desk.aliases_in(address)
        self._sheet_now: Sheet | None = None
        self.told: list[str] = []
        self.refusals: list[str] = []
        """Of steps that have no cell to show them in."""
        self.shows: dict[str, str] = {}
        self.newly_held: list[Held] = []
        self.summary = ""

    @property
    def _sheet(self) -> Sheet:
        if self._sheet_now is None or self._sheet_now.study is not self.study:
            self._sheet_now = sheet_at(self.study, self._address)
        return self._sheet_now

    def apply(self, steps: Sequence[Step], others_have_edited: bool) -> None:
        try:
            self.summary = self._summary(steps)
        except BowknotError as error:
            self.give_up(steps, str(error))
            return
        before = self.study
        self._run([ready for step in steps if (ready := self._prepared(step, others_have_edited))])
        earlier = (one for one in self.desk.held_in(self._address) if one not in self.newly_held)
        waiting = dict.fromkeys(one.row for one in earlier if one.alternative == self._alternative)
        if self.study is not before and len(waiting) <= _MOST_RETRIED:
            self.retry(list(waiting))
        self.desk.aliases = self.desk.aliases[-_MOST_ALIASES:]

    def give_up(self, steps: Sequence[Step], reason: str) -> None:
        for step in steps:
            if step.action in ("set", "discard"):
                self._take_held(step.row, step.cells or None)
            if step.action == "set":
                self._hold(step.row, dict.fromkeys(step.cells, reason), step.cells)
            elif step.action != "discard":
                self.refusals.append(reason)

    def retry(self, rows: Sequence[str]) -> None:
        """What could not be stored before may have become possible."""
        kept = self.newly_held
        self.newly_held = []
        for row in rows:
            old = {one.column: one for one in self.desk.held_in(self._address) if one.row == row}
            if row.startswith(NEW) or row in self._sheet.rows:
                self._run([step] if (step := self._prepared(Step(row=row), False)) else [])
            for one in self.newly_held:
                if one.row == row and one.column in old:
                    one.revision, one.alone = old[one.column].revision, old[one.column].alone
        self.newly_held = kept

    def _summary(self, steps: Sequence[Step]) -> str:
        sheet, first = self._sheet, steps[0]
        name = self._name(self._resolved(first.row) or "")
        if len(steps) > 1:
            return f"{sheet.title}: {'deleted' if first.action == 'delete' else 'changed'} {len(steps)} rows"
        if first.action != "set":
            done = {"delete": "deleted", "move": "moved"}.get(first.action) or sheet.commands.get(
                first.action, (first.action,)
            )[0]
            return f'{sheet.title}: {done} "{name or next(iter(first.cells.values()), "")}"'
        typed = ", ".join(f'"{sheet.titles.get(key, key)}" to "{text}"' for key, text in first.cells.items())
        return f"{name or sheet.title}: set {typed}"[:300]

    def _name(self, row: str) -> str:
        return self._sheet.rows.get(row, {}).get(self._sheet.named_by or "name", "")

    def _resolved(self, row: str | None) -> str | None:
        seen = set()
        while row in self._aliases and row not in self._sheet.rows and row not in seen:
            seen.add(row)
            row = self._aliases[row or ""]
        return row

    def _take_held(self, row: str, columns: Mapping[str, str] | None = None) -> list[Held]:
        """A clash stays until its own cell is typed in, or is discarded."""
        own = [one for one in self.desk.held if one.row == row and one.sheet == self._address]
        taken = [
            one
            for one in own
            if columns is None or one.column in columns or (one.theirs is None and one.alternative == self._alternative)
        ]
        self.desk.held = [one for one in self.desk.held if one not in taken] if taken else self.desk.held
        return [one for one in taken if one.alternative == self._alternative or columns is None]

    def _prepared(self, step: Step, others_have_edited: bool) -> Step | None:
        row, sheet = self._resolved(step.row) or "", self._sheet
        step = step.model_copy(update={"row": row, "before": self._resolved(step.before)})
        if step.action == "discard":
            others = [held for held in self._take_held(row) if step.cells and held.column not in step.cells]
            self.desk.held += others
            # The row's other cells may have waited only for this one, and need their own reason if they did not.
            return self._prepared(Step(row=row), False) if others else None
        if step.action != "set":
            if step.action == "delete":
                self._take_held(row)
            return step if row in sheet.rows or step.action not in ("delete", "move") else None
        taken = self._take_held(row, step.cells)
        cells = {one.column: one.text for one in taken} | step.cells
        step.before = step.before or self._resolved(next((one.before for one in taken), None))
        if row not in sheet.rows and not row.startswith(NEW):
            cells = {key: text for key, text in cells.items() if text.strip()}
            self._hold(row, dict.fromkeys(cells, "Its row has been deleted. Undo brings it back."), cells)
            return None
        shown = sheet.rows.get(row, {})
        for key, text in list(cells.items()):
            now = shown.get(key, "")
            if text == now or (not shown and not text.strip()):
                del cells[key]
            elif key not in sheet.editable:
                self._hold(row, {key: "This column cannot be typed in any more."}, {key: cells.pop(key)})
            elif others_have_edited and step.was.get(key, now) != now:
                reason = f'Another tab has changed this to "{now}". You typed "{text}".'
                self._hold(row, {key: reason}, {key: cells.pop(key)}, theirs=now)
        return step.model_copy(update={"cells": cells}) if cells else None

    def _attempt(self, steps: Sequence[Step]) -> BowknotError | None:
        """All of them or none."""
        try:
            sheet, draft, moved = self._sheet, Draft(self.study), dict[str, str]()
            for step in steps:
                row, before = (moved.get(name or "", self._resolved(name)) for name in (step.row, step.before))
                assert row is not None
                if step.action == "set":
                    is_new = row.startswith(NEW) and row not in sheet.rows
                    moved[step.row] = (
                        sheet.add(draft, step.cells, before) if is_new else sheet.set(draft, row, step.cells)
                    )
                elif step.action == "delete":
                    sheet.delete(draft, row)
                elif step.action == "move":
                    sheet.move(draft, row, before)
                else:
                    sheet.command(draft, row, step.action, step.cells)
            self.study = draft.study
        except BowknotError as error:
            return error
        self.told += draft.told
        self.shows |= draft.shows
        for old, new in moved.items():
            if old != new:
                self._aliases[old] = new
                self.desk.aliases.append((self._address, old, new))
                self.desk.held = [
                    one.model_copy(update={"row": new}) if (one.sheet, one.row) == (self._address, old) else one
                    for one in self.desk.held
                ]
        return None

    def _run(self, steps: Sequence[Step]) -> None:
        error = self._attempt(steps) if steps else None
        # Classes that must rise can only be raised from the top down.
        if error and 1 < len(steps) <= _MOST_REVERSED and all(s.cells and s.row in self._sheet.rows for s in steps):
            error = self._attempt(steps[::-1]) and error
        if error and len(steps) > 1:
            self._run(steps[: len(steps) // 2])
            self._run(steps[len(steps) // 2 :])
        elif error and steps[0].action == "set":
            self._cell_by_cell(steps[0], error)
        elif error:
            self.refusals.append(_reason(error))

    def _cell_by_cell(self, step: Step, error: BowknotError) -> None:
        left = dict(step.cells)
        while len(left) > 1 and (
            stored := next(
                (part for part in _parts(left) if not self._attempt([step.model_copy(update={"cells": part})])), None
            )
        ):
            left = {key: text for key, text in left.items() if key not in stored}
        row = self._resolved(step.row) or ""
        if row.startswith(NEW):
            # A row that cannot be stored yet has one reason, shown at the cell that was typed last.
            self._hold(row, dict.fromkeys(left, "") | {list(left)[-1]: _reason(error)}, left)
            for one in self.newly_held[-len(left) :]:
                one.before = step.before
            return
        for key, text in left.items():
            if refusal := self._attempt([step.model_copy(update={"cells": {key: text}})]):
                self._hold(self._resolved(step.row) or "", {key: _reason(refusal)}, {key: text})

    def _hold(self, row: str, reasons: Mapping[str, str], cells: Cells, theirs: str | None = None) -> None:
        try:
            titles, lead = self._sheet.titles, [self._sheet.title, self._name(row)]
        except BowknotError:
            titles, lead = {}, []
        for key, reason in reasons.items():
            place = ", ".join(filter(None, (*lead, titles.get(key, key))))
            self.newly_held.append(
                Held(
                    sheet=self._address,
                    row=row,
                    column=key,
                    text=cells[key],
                    reason=reason,
                    theirs=theirs,
                    place=place,
                    alternative=self._alternative,
                )
            )
            self.desk.held.append(self.newly_held[-1])


def _parts(cells: Cells) -> Iterator[dict[str, str]]:
    """All but one, since cells such as low and high may only fit together; then one at a time."""
    for unwanted in reversed(list(cells)):
        yield {key: text for key, text in cells.items() if key != unwanted}
    if len(cells) > 2:
        yield from ({key: text} for key, text in cells.items())


def _reason(error: BowknotError) -> str:
    words = str(error.problems[0])
    return words[:1].upper() + words[1:]
