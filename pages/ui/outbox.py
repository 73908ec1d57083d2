"""The server's end of the outbox: taking the browser's edits, and giving receipts."""

import time
from pathlib import Path
from typing import Literal

import streamlit as st
from pydantic import BaseModel, ValidationError

from engine.outbox import Edit, Receipt, deliver, desk_of
from engine.study.errors import BowknotError
from engine.workspace import Workspace

from . import session
from .components import component
from .navigation import address_of

_KEY = "courier"


class _Post(BaseModel):
    tab: str = ""
    ping: int = 0
    edits: list[Edit] = []
    choices: dict[
        Literal["parameter", "hazop_row", "selected", "fold", "unfold", "subtree", "opened"], tuple[int, str]
    ] = {}


class Mail:
    """What this browser tab has been told. It outlasts a change of study."""

    def __init__(self) -> None:
        self.post = _Post()
        self.received: set[str] = set()
        self.unknown: dict[str, str] = {}
        """The edits whose study the workspace does not have, each with that study's id."""
        self.stamp = time.time()
        """Rises with each receipt. A view that shows this stamp shows every edit that was received up to it."""
        self.failure = ""
        self.told: dict[tuple[str, ...], list[str]] = {}
        """By the sheet: what its latest edits had to say."""
        self.shows: dict[str, str] = {}
        self.last_choice = 0
        self.errand: tuple[float, str] | None = None
        """When a button last asked for another page, and that page's address."""

    def take(self, receipts: list[Receipt]) -> None:
        for sheet in {receipt.edit.sheet for receipt in receipts}:
            self.told[sheet] = []
        for receipt in receipts:
            if receipt.known_study:
                self.received.add(receipt.edit.id)
            else:
                self.unknown[receipt.edit.id] = receipt.edit.study
            self.told[receipt.edit.sheet] += [*receipt.told, *(f"Not done. {words}" for words in receipt.refusals)]
            self.shows |= receipt.shows
            self.stamp = max(time.time(), self.stamp + 1e-3)


def mail() -> Mail:
    return st.session_state.setdefault("mail", Mail())


def go_to_page(script: str, **choices: str) -> None:
    """A button's callback. The browser changes the page: `st.switch_page` is undone by an edit that crosses it."""
    st.session_state.update(choices)
    mail().errand = time.time(), address_of(Path(script).stem)


def receive() -> None:
    """In the script's body, not a callback: if a rerun cuts this short, the same edits simply come again."""
    own, receipts = mail(), list[Receipt]()
    session.retry_saving()
    current: session.Tab | None = st.session_state.get("tab")
    try:
        own.post = _Post.model_validate((st.session_state.get(_KEY) or {}).get("post") or own.post)
        own.failure = ""
        for name, (serial, value) in sorted(own.post.choices.items(), key=lambda choice: choice[1]):
            if serial > own.last_choice:
                st.session_state[name], own.last_choice = value, serial
        waiting = [edit for edit in own.post.edits if edit.id not in own.received and edit.id not in own.unknown]
        if current:
            current.waiting = {edit.id: current.waiting.get(edit.id, edit) for edit in waiting}
            waiting = list(current.waiting.values())
        if waiting and not session.is_waiting_to_save():
            for receipt in deliver(Workspace.of_user(), waiting):
                receipts.append(receipt)
    except ValidationError:
        own.failure = "The browser holds edits that this version of Bowknot cannot read."
    except BowknotError as error:
        own.failure = str(error)
    own.take(receipts)
    if current:
        current.waiting = {key: edit for key, edit in current.waiting.items() if key not in own.received}


def courier() -> None:
    """Shows the state of saving."""
    own, current = mail(), session.tab()
    sent = [edit.id for edit in own.post.edits]
    # A study can come back, as from a backup. Its edits are then taken after all.
    shown = current.head.study_id if current.head.revision else ""
    own.unknown = {edit_id: study for edit_id, study in own.unknown.items() if study != shown}
    data = {
        "received": [edit_id for edit_id in sent if edit_id in own.received],
        "unknown": [edit_id for edit_id in sent if edit_id in own.unknown],
        "study": shown,
        "stamp": own.stamp,
        "tab": own.post.tab,
        "ping": own.post.ping,
        "errand": own.errand,
        "failure": bool(own.failure or current.unsaved),
        "refused": sum(bool(one.reason) for one in desk_of(current.head).held) + len(current.refused),
    }
    component(
        "courier",
        '<p role="status"></p>',
        "outbox.js",
        "chart_download.js",
        "page_change.js",
        "tables.js",
        "openers.js",
    )(key=_KEY, data=data, on_post_change=lambda: None)
