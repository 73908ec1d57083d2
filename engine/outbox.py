"""Edits from the browser. It sends each until it gets a receipt, so each is applied once, by its id, and in order."""

import logging
import secrets
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import cast

from pydantic import BaseModel, Field

from .deletions import UndoableDesk
from .edits.into_alternative import as_edited, folded_back
from .edits.notices import notices
from .formats.numbers import in_style
from .sheets import sheet_at
from .sheets.base import Address
from .sheets.entry import Step, Typing
from .study.errors import BowknotError
from .study.schema import Study
from .workspace import Conflict, Head, Workspace

_SECONDS_AT_A_TIME = 1.5
_OWN_FAULT = "Bowknot could not store this, through a fault of its own."


class Edit(BaseModel):
    """One step of undo: a typed cell, a paste, a deleted range."""

    id: str
    study: str
    tab: str
    seen: int
    """The revision that its sheet was showing."""
    sheet: Address
    steps: list[Step] = Field(min_length=1)
    alternative: str = ""
    """Where it goes, if not to the baseline."""


@dataclass(frozen=True)
class Receipt:
    edit: Edit
    known_study: bool = True
    told: Sequence[str] = ()
    refusals: Sequence[str] = ()
    shows: dict[str, str] = field(default_factory=dict)


def desk_of(head: Head) -> UndoableDesk:
    return UndoableDesk.model_validate_json(head.desk) if head.desk else UndoableDesk()


def without_overtaken_cells(edit: Edit, before: Study, after: Study) -> Edit:
    """An edit that still waits, less the cells that the same user has changed since in another way."""
    try:
        old, new = (sheet_at(as_edited(study, edit.alternative), edit.sheet).rows for study in (before, after))
    except BowknotError:
        return edit

    def trimmed(step: Step) -> Step:
        if step.action != "set" or step.row not in old or step.row not in new:
            return step
        cells = {key: text for key, text in step.cells.items() if old[step.row].get(key) == new[step.row].get(key)}
        return step.model_copy(update={"cells": cells})

    return edit.model_copy(update={"steps": list(map(trimmed, edit.steps))})


def step_through_history(workspace: Workspace, head: Head, action: str) -> None:
    """Undo or redo a revision, along with the refused text that it deleted."""
    (workspace.undo if action == "undo" else workspace.redo)(head.study_id, head.revision)
    if (reached := workspace.head(head.study_id)) and (desk := desk_of(reached)).deletions:
        desk.follow_history(head.revision, reached.revision)
        workspace.set_desk(head.study_id, desk.model_dump_json())


def deliver(workspace: Workspace, edits: Sequence[Edit]) -> Iterator[Receipt]:
    """A long queue is taken a part at a time, so that results keep up. A failed write raises, and gives no receipt."""
    done, deadline = workspace.applied([edit.id for edit in edits]), time.monotonic() + _SECONDS_AT_A_TIME
    for edit in edits:
        receipt = Receipt(edit) if edit.id in done else None
        while receipt is None:
            # Another tab got in between, perhaps with this very edit.
            with suppress(Conflict):
                receipt = Receipt(edit) if workspace.applied([edit.id]) else _apply(workspace, edit)
        yield receipt
        if time.monotonic() > deadline:
            return


def _apply(workspace: Workspace, edit: Edit) -> Receipt:
    head = workspace.head(edit.study, even_if_deleted=True)
    if head is None:
        return Receipt(edit, known_study=False)
    if edit.steps[0].action in ("undo", "redo"):
        return _undo_or_redo(workspace, head, edit)
    desk = desk_of(head)
    with in_style(head.study.number_style):
        try:
            shown = as_edited(head.study, edit.alternative)
            typing = Typing(shown, desk, edit.sheet, edit.alternative)
            typing.apply(edit.steps, workspace.edited_by_others(edit.study, edit.seen, edit.tab))
            study = folded_back(head.study, edit.alternative, shown, typing.study)
        except Exception as error:
            # One edit must not block the queue behind it, nor be lost.
            is_explained = isinstance(error, BowknotError)
            if not is_explained:
                logging.getLogger("bowknot").exception("An edit failed")
            study, typing = head.study, Typing(head.study, desk, edit.sheet, edit.alternative)
            typing.give_up(edit.steps, str(error) if is_explained else _OWN_FAULT)
    changed = study != head.study

    def desk_at(revision: int) -> str:
        for held in typing.newly_held:
            held.revision, held.alone = revision, not changed
        new_desk = cast(UndoableDesk, typing.desk)
        new_desk.note_edit(edit.steps, desk.held, revision, alone=not changed)
        return new_desk.model_dump_json()

    workspace.receive(head, edit.id, edit.tab, desk_at, (study, typing.summary) if changed else None)
    told = [*typing.told, *(notices(head.study, study, edit.alternative) if changed else ())]
    return Receipt(edit, told=list(dict.fromkeys(told)), refusals=typing.refusals, shows=typing.shows)


def _undo_or_redo(workspace: Workspace, head: Head, edit: Edit) -> Receipt:
    desk, action = desk_of(head), edit.steps[0].action
    # Text that was refused is the last thing typed, so it is the first to be taken back.
    if action == "undo" and desk.undo_typing(head.revision):
        workspace.receive(head, edit.id, edit.tab, lambda _: desk.model_dump_json(), None)
        return Receipt(edit)

    def desk_at(revision: int) -> str:
        if action == "undo":
            desk.held = [held for held in desk.held if held.revision != head.revision]
        desk.follow_history(head.revision, revision)
        return desk.model_dump_json()

    workspace.receive(head, edit.id, edit.tab, desk_at, action)
    is_possible = head.undoes if action == "undo" else head.can_redo
    return Receipt(edit, told=[] if is_possible else [f"There is nothing to {action}."])


def retry_held(workspace: Workspace, head: Head) -> None:
    """After a setting has changed that refused text may have been waiting for."""
    rows: dict[tuple[Address, str], dict[str, Step]] = {}
    for one in desk_of(head).held:
        if one.theirs is None:
            rows.setdefault((one.sheet, one.alternative), {})[one.row] = Step(row=one.row)
    for (sheet, alternative), steps in rows.items():
        edit = Edit(
            id=secrets.token_hex(8),
            study=head.study_id,
            tab="",
            seen=head.revision,
            sheet=sheet,
            steps=list(steps.values()),
            alternative=alternative,
        )
        _apply(workspace, edit)
