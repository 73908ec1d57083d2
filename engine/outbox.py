"""Edits from the browser. It sends each until it gets a receipt, so each is applied once, by its id, and in order."""

import logging
import secrets
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from pydantic import BaseModel, Field

from .edits.notices import notices
from .formats.numbers import in_style
from .sheets.base import Address
from .sheets.entry import Desk, Step, Typing
from .workspace import Conflict, Head, Workspace

_SECONDS_AT_A_TIME = 1.5


class Edit(BaseModel):
    """One step of undo: a typed cell, a paste, a deleted range."""

    id: str
    study: str
    tab: str
    seen: int
    """The revision that its sheet was showing."""
    sheet: Address
    steps: list[Step] = Field(min_length=1)


@dataclass(frozen=True)
class Receipt:
    edit: Edit
    known_study: bool = True
    told: Sequence[str] = ()
    refusals: Sequence[str] = ()
    shows: dict[str, str] = field(default_factory=dict)


def desk_of(head: Head) -> Desk:
    return Desk.model_validate_json(head.desk) if head.desk else Desk()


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
    desk, action = desk_of(head), edit.steps[0].action
    if action in ("undo", "redo"):
        latest = [one for one in desk.held if one.revision == head.revision and action == "undo"]
        # Text that was refused is the last thing typed, so it is the first to be taken back.
        refused = [one for one in latest if one.alone]
        desk.held = [one for one in desk.held if one not in (refused or latest)]
        workspace.receive(head, edit.id, edit.tab, lambda _: desk.model_dump_json(), None if refused else action)
        what = head.undoes if action == "undo" else head.can_redo
        return Receipt(edit, told=[] if refused or what else [f"There is nothing to {action}."])
    typing = Typing(head.study, desk, edit.sheet)
    with in_style(head.study.number_style):
        try:
            typing.apply(edit.steps, workspace.edited_by_others(edit.study, edit.seen, edit.tab))
        except Exception:
            # One edit must not block the queue behind it, nor be lost.
            logging.getLogger("bowknot").exception("An edit failed")
            typing = Typing(head.study, desk, edit.sheet)
            typing.give_up(edit.steps, "Bowknot could not store this, through a fault of its own.")
    changed = typing.study != head.study

    def desk_at(revision: int) -> str:
        for held in typing.newly_held:
            held.revision, held.alone = revision, not changed
        return typing.desk.model_dump_json()

    workspace.receive(head, edit.id, edit.tab, desk_at, (typing.study, typing.summary) if changed else None)
    told = [*typing.told, *(notices(head.study, typing.study) if changed else ())]
    return Receipt(edit, told=list(dict.fromkeys(told)), refusals=typing.refusals, shows=typing.shows)


def retry_held(workspace: Workspace, head: Head) -> None:
    """After a setting has changed that refused text may have been waiting for."""
    rows = dict.fromkeys((one.sheet, one.row) for one in desk_of(head).held if one.theirs is None)
    for sheet in dict.fromkeys(sheet for sheet, _ in rows):
        steps = [Step(row=row) for own, row in rows if own == sheet]
        _apply(
            workspace,
            Edit(id=secrets.token_hex(8), study=head.study_id, tab="", seen=head.revision, sheet=sheet, steps=steps),
        )
