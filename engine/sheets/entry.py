"""What a batch of typed cells does to a study. All that can be stored is, and the rest is held with its reason."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress

from ..edits.money import with_first_currency
from ..formats.quantities import currency_in
from ..formats.shown import is_unchanged, look_of
from ..study.errors import BowknotError
from ..study.schema import Study
from . import sheet_at
from .base import Address, Cells, Question, Sheet
from .batch import NEW, Batch, Step
from .desk import Desk, Held, HeldCells

_MOST_ALIASES, _MOST_RETRIED = 5000, 20
_MOST_REGROUPED = 20
"""Up to so many steps are tried in another order and in halves, as some only fit together."""
Attempt = Callable[[Sequence[Step]], BowknotError | None]


class Typing:
    """One edit to one sheet. Afterwards `study` and `desk` hold what came of it."""

    def __init__(self, study: Study, desk: Desk, address: Address, alternative: str = "") -> None:
        self._alternative = alternative
        self.study, self._desk, self._address = study, desk, address
        self._held, self._all_aliases = HeldCells(desk.held, address), list(desk.aliases)
        self._aliases = desk.aliases_in(address)
        self._sheet_now: Sheet | None = None
        self.told: list[str] = []
        self.refusals: list[str] = []
        """Of steps that have no cell to show them in."""
        self.shows: dict[str, str] = {}
        self.newly_held: list[Held] = []
        self.summary = ""

    @property
    def desk(self) -> Desk:
        return self._desk.model_copy(update={"held": list(self._held), "aliases": self._all_aliases[-_MOST_ALIASES:]})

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
        self._take_first_currency(steps)
        self._run([ready for step in steps if (ready := self._prepared(step, others_have_edited))])
        new = set(map(id, self.newly_held))
        earlier = (cell for cell in self.desk.held_in(self._address) if id(cell) not in new)
        waiting = dict.fromkeys(one.row for one in earlier if one.alternative == self._alternative)
        if self.study is not before and len(waiting) <= _MOST_RETRIED:
            self.retry(list(waiting))

    def _take_first_currency(self, steps: Sequence[Step]) -> None:
        numbers = {column.key for column in self._sheet.columns() if column.kind == "number" or column.key == "change"}
        texts = (
            text if key in numbers else text.partition("=")[2] for step in steps for key, text in step.cells.items()
        )
        currency = next(filter(None, map(currency_in, texts)), None)
        if (study := with_first_currency(self.study, currency)) is not self.study:
            self.study = study
            self.told.append(f"The study's currency is now {currency}.")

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
            old = {cell.column: cell for cell in self._held.in_row(row)}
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

        def is_taken(cell: Held) -> bool:
            is_retried = cell.theirs is None and cell.alternative == self._alternative
            return columns is None or cell.column in columns or is_retried

        taken = self._held.take(row, is_taken)
        return [one for one in taken if one.alternative == self._alternative or columns is None]

    def _prepared(self, step: Step, others_have_edited: bool) -> Step | None:
        row, sheet = self._resolved(step.row) or "", self._sheet
        step = step.model_copy(update={"row": row, "before": self._resolved(step.before)})
        if step.action == "discard":
            others = [cell for cell in self._take_held(row) if step.cells and cell.column not in step.cells]
            self._held.add(*others)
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
            if is_unchanged(text, now) or (not shown and not text.strip()):
                del cells[key]
            elif key not in sheet.editable:
                self._hold(row, {key: "This column cannot be typed in any more."}, {key: cells.pop(key)})
            elif others_have_edited and step.was.get(key, now) != now:
                reason = f'Another tab has changed this to "{look_of(now)}". You typed "{text}".'
                self._hold(row, {key: reason}, {key: cells.pop(key)}, theirs=now)
        return step.model_copy(update={"cells": cells}) if cells else None

    def _attempt(self, steps: Sequence[Step]) -> BowknotError | None:
        """Store all of the steps or none."""
        try:
            batch = Batch(self._sheet, self._resolved)
        except BowknotError as error:
            return error
        return batch.attempt(steps) or self._store(batch)

    def _store(self, batch: Batch) -> BowknotError | None:
        try:
            self.study, new_ids = batch.finished()
        except BowknotError as error:
            return error
        self.told += batch.told
        self.shows |= batch.shows
        for old, new in new_ids.items():
            self._aliases[old] = new
            self._all_aliases.append((self._address, old, new))
            self._held.follow(old, new)
        return None

    def _run(self, steps: Sequence[Step]) -> None:
        error = self._attempt(steps) if steps else None
        # Classes that must rise can only be raised from the top down.
        if error and 1 < len(steps) <= _MOST_REGROUPED and all(s.cells and s.row in self._sheet.rows for s in steps):
            error = self._attempt(steps[::-1]) and error
        if not error or (len(steps) > _MOST_REGROUPED and self._stored_one_by_one(steps)):
            return
        if len(steps) > 1:
            self._run(steps[: len(steps) // 2])
            self._run(steps[len(steps) // 2 :])
        else:
            (step,) = steps
            reasons = _refused_cells(step, error, self._attempt, self._is_unstored, self._owned_by)
            self._refuse(step, error, reasons)

    @property
    def _owned_by(self) -> str | None:
        with suppress(BowknotError):
            return self._sheet.owned_by
        return None

    def _is_unstored(self, row: str) -> bool:
        return (self._resolved(row) or "").startswith(NEW)

    def _stored_one_by_one(self, steps: Sequence[Step]) -> bool:
        """Try each step in one draft, so that a refused row costs no validation of the whole study.

        It stores nothing, and says so, if there is a fault that only the whole study shows.
        """
        batch = Batch(self._sheet, self._resolved)

        def is_unstored(row: str) -> bool:
            return not batch.has_stored(row) and self._is_unstored(row)

        refused = [
            (step, error, _refused_cells(step, error, batch.attempt, is_unstored, self._owned_by))
            for step in steps
            if (error := batch.attempt([step]))
        ]
        if self._store(batch):
            return False
        for step, error, reasons in refused:
            self._refuse(step, error, reasons)
        return True

    def _refuse(self, step: Step, error: BowknotError, reasons: Mapping[str, str]) -> None:
        if step.action != "set":
            self.refusals.append(_reason(error))
            return
        row = self._resolved(step.row) or ""
        self._hold(row, reasons, step.cells)
        for cell in self.newly_held[-len(reasons) :] if reasons and self._is_unstored(row) else ():
            cell.before = step.before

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
            self._held.add(self.newly_held[-1])


def _refused_cells(
    step: Step, error: BowknotError, attempt: Attempt, is_unstored: Callable[[str], bool], owned_by: str | None
) -> dict[str, str]:
    """Store as many of a refused step's cells as can be. Gives the reason for each of the others."""

    def refusal_of(cells: Cells) -> BowknotError | None:
        return attempt([step.model_copy(update={"cells": cells})])

    if step.action != "set":
        return {}
    left = dict(step.cells)

    def is_stored(part: Cells) -> bool:
        lacks_its_owner = owned_by in left and owned_by not in part and is_unstored(step.row)
        return not (lacks_its_owner or refusal_of(part))

    waits_whole = isinstance(error, Question) and is_unstored(step.row)
    while not waits_whole and len(left) > 1 and (stored := next(filter(is_stored, _parts(left)), None)):
        left = {key: text for key, text in left.items() if key not in stored}
    if is_unstored(step.row):
        # A row that cannot be stored yet has one reason, shown at the cell that was typed last.
        return dict.fromkeys(left, "") | {list(left)[-1]: _reason(error)}
    return {key: _reason(refusal) for key, text in left.items() if (refusal := refusal_of({key: text}))}


def _parts(cells: Cells) -> Iterator[dict[str, str]]:
    """All but one, since cells such as low and high may only fit together; then one at a time."""
    for unwanted in reversed(list(cells)):
        yield {key: text for key, text in cells.items() if key != unwanted}
    if len(cells) > 2:
        yield from ({key: text} for key, text in cells.items())


def _reason(error: BowknotError) -> str:
    words = str(error.problems[0])
    return words[:1].upper() + words[1:]
