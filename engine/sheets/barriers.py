"""The barrier register as a sheet."""

from datetime import date
from functools import cached_property
from typing import Any

from ..edits.lines import as_drafted, give_care
from ..edits.review import part_subject
from ..formats.cells import items
from ..formats.dates import read_date
from ..formats.shown import Shown, shown_number
from ..models.today import designed_chance
from ..study.bow_ties import Barrier
from ..study.care import STATUSES, TYPES, Care, DegradationFactor
from ..study.errors import BowknotError
from ..study.register import Registered
from .base import Cells, Column, Sheet
from .choices import chosen
from .draft import Draft

_LONGEST_NOTE_SHOWN = 12
_OUT = ("bypassed", "inhibited", "overridden", "failed", "out of service")


def care_cells(care: Care) -> dict[str, str]:
    factors = (f"{one.name}: {', '.join(one.controls)}" if one.controls else one.name for one in care.factors)
    cells = {field: getattr(care, field) for field in ("owner", "type", "status", "reason", "since")}
    return cells | {"while_degraded": shown_number(care.while_degraded, "probability"), "factors": "\n".join(factors)}


def _factor(text: str) -> DegradationFactor:
    name, _, controls = text.partition(":")
    return DegradationFactor.made({"name": name.strip(), "controls": items(controls.replace(",", ";"))})


def set_care(draft: Draft, barrier: Registered, cells: Cells) -> None:
    care, changes = as_drafted(draft, barrier).care, dict[str, Any]()
    status = cells.get("status", care.status).strip().lower() or "in service"
    if status in _OUT:
        changes["reason"], status = care.reason or status.capitalize(), "out"
    if (status := chosen(status, STATUSES)) != care.status:
        changes |= {"status": status, "since": date.today().isoformat()}
        changes |= {"reason": "", "since": "", "while_degraded": None} if status == "in service" else {}
    changes |= {field: cells[field].strip() for field in ("owner", "type", "reason") if field in cells}
    if "since" in cells:
        changes["since"] = cells["since"].strip() and read_date(cells["since"]).isoformat()
    if "while_degraded" in cells:
        changes["while_degraded"] = draft.number(cells["while_degraded"], "probability")
        if changes["while_degraded"] is not None and changes["while_degraded"] < designed_chance(
            draft.settings, barrier
        ):
            cause = (
                f'{cells["while_degraded"].strip()} is less than the chance that "{barrier.title}" fails as designed'
            )
            raise BowknotError("", cause, "Give the higher chance that it fails while it is degraded.")
    if "factors" in cells:
        changes["factors"] = tuple(map(_factor, items(cells["factors"])))
    give_care(draft, barrier, care.changed(**changes), cells.get("notes"))


def registered(draft: Draft, barrier_id: str) -> Registered:
    for barrier in draft.study.barriers:
        if any(":".join(use.identity) == barrier_id for use in barrier.uses):
            return barrier
    raise BowknotError("", "this is no barrier", "Choose one.")


def _in_one_line(barrier: Registered) -> Cells:
    """What would take several lines is only counted, and shows in full when its cell is chosen."""
    cells, factors, notes = care_cells(barrier.care), len(barrier.care.factors), barrier.notes
    return cells | {
        "name": barrier.title,
        "factors": Shown.of(cells["factors"], f"{factors} listed" if factors else ""),
        "notes": Shown.of(notes, notes if len(notes) <= _LONGEST_NOTE_SHOWN and "\n" not in notes else "A note"),
    }


class Barriers(Sheet):
    name, title, named_by = "barriers", "Barriers", "name"
    grows = ordered = False

    def columns(self) -> list[Column]:
        degraded = "The chance that it fails while degraded. Without one it gets no credit today."
        factors = 'A line for each thing that degrades it, with its controls: "Alarm flooding: alarm review".'
        return [
            Column("name", "Barrier", 200, readonly=True),
            Column("owner", "Owner", 100, suggests=True),
            Column("type", "Type", 90, choices=TYPES, suggests=True),
            Column("status", "Status", 80, choices=STATUSES),
            Column("reason", "Reason", 100),
            Column("since", "Since", 88),
            Column("while_degraded", "Fails while degraded", 76, "number", hint=degraded),
            Column("factors", "Degraded by", 70, "lines", hint=factors, also=("What degrades it: controls",)),
            Column("notes", "Notes", 70),
        ]

    def list_rows(self) -> dict[str, Cells]:
        return {barrier.id: _in_one_line(barrier) for barrier in self.study.barriers}

    @cached_property
    def _barriers(self) -> dict[str, Registered]:
        return {barrier.id: barrier for barrier in self.study.barriers}

    def subjects_of(self, row: str) -> list[str]:
        uses = self._barriers[row].uses
        parts = [part_subject(use.model, use.holder) for use in uses if isinstance(use.holder, Barrier)]
        return [*parts, *(":".join(use.identity) for use in uses)]

    def plans_for(self, row: str) -> str:
        use = self._barriers[row].uses[0]
        if isinstance(use.holder, Barrier):
            return self._plans.words_for("barrier", use.holder.id, use.model.id)
        return self._plans.words_for(*use.holder.key)

    def set(self, draft: Draft, row: str, cells: Cells) -> str:
        set_care(draft, self._barriers.get(row) or registered(draft, row), cells)
        return row
