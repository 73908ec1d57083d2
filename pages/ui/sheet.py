"""The one editable table."""

from collections.abc import Mapping
from dataclasses import asdict

import streamlit as st

from engine.formats.numbers import current_style
from engine.formats.shown import Shown
from engine.outbox import desk_of
from engine.render.text.comments import Comments
from engine.sheets.base import Cells, Column, Sheet

from . import session
from .components import component
from .outbox import mail

Results = Mapping[Column, Mapping[str, str]]
"""Computed columns, each with its texts by the row."""


def _looks(cells: Cells) -> dict[str, tuple[str, str]]:
    """Of the cells that are not shown as their exact text: how each looks, and what editing starts from."""
    forms = {key: (text.look, text.start) for key, text in cells.items() if isinstance(text, Shown)}
    return {key: both for key, both in forms.items() if both != (cells[key], cells[key])}


def _comments(shown: Sheet) -> dict[str, str]:
    comments = Comments(shown.study)
    rows = shown.rows if shown.study.comments else ()
    return {row: words for row in rows if (words := comments.words_on(shown.subjects_of(row)))}


def sheet(
    shown: Sheet,
    results: Results | None = None,
    reserve: int = 0,
    selects: str = "",
    focus: str = "",
    results_at: int | None = None,
) -> None:
    """`reserve` lets it take the window's height, less that many pixels. Results come last, or from `results_at` on.

    The row that the cursor is in goes into the session under the name `selects`. A new `focus` moves the keyboard here.
    """
    head, own, results = session.tab().head, mail(), results or {}
    if plans := {row: words for row in shown.rows if head.study.alternatives and (words := shown.plans_for(row))}:
        results = {Column("planned", "Planned", 130, readonly=True): plans, **results}
    desk, columns = desk_of(head), shown.columns()
    before = columns[:results_at]
    after = columns[len(before) :]
    rows = {
        row: {**cells, **{column.key: texts.get(row, "") for column, texts in results.items()}}
        for row, cells in shown.rows.items()
    }
    listed = (*before, *results, *after)
    key = f"sheet:{head.study_id}:{':'.join(shown.address)}".replace("__", "_ _")
    data = {
        "study": head.study_id,
        "revision": head.revision,
        "alternative": session.tab().into,
        "stamp": own.stamp,
        "address": shown.address,
        "title": shown.title,
        "namedBy": shown.named_by,
        "grows": shown.grows,
        "ordered": shown.ordered,
        "sorts": shown.sorts,
        "commands": dict(shown.commands),
        "columns": [asdict(column) for column in listed],
        "rows": [[row, *(cells.get(column.key, "") for column in listed)] for row, cells in rows.items()],
        "looks": {row: looks for row, cells in rows.items() if (looks := _looks(cells))},
        "comments": _comments(shown),
        "decimalMark": "," if current_style() == "comma" else ".",
        "held": [one.model_dump() for one in desk.held_in(shown.address)],
        "aliases": desk.aliases_in(shown.address),
        "told": own.told.get(shown.address, []),
        "reserve": reserve,
        "selects": selects,
        "selected": st.session_state.get(selects) if selects else None,
        "focus": focus,
    }
    session.tab().sheets_shown.add(shown.address)
    scripts = "outbox.js", "clipboard.js", "sheet_order.js", "sheet_widths.js", "sheet_rows.js", "sheet_view.js"
    component("sheet", '<div class="holder"></div>', *scripts)(key=key, data=data)
