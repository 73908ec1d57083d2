"""Asking about the unused columns that could change a fit."""

from functools import partial

import streamlit as st

from engine.fitting.doubts import Doubt, doubts_about
from engine.fitting.statuses import categories
from pages.ui.questions import ask_about_column

from .choices import Choice
from .source import Loaded, remembered

_MEANINGS = {
    "event": "tells which items failed",
    "removed": "has the failure dates",
    "entry": "has the ages when watching began",
    "installed": "has the dates from which the lives run",
    "upper": "ends an interval",
    "count": "counts the items in each row",
    "suspended": "is for the items that did not fail",
    "group": "marks groups to compare",
}
_CELLS_SHOWN = 4


def open_doubts(loaded: Loaded, choice: Choice) -> list[Doubt]:
    settled = frozenset({*st.session_state.get(f"{loaded.key}:ignored", ()), *dict(choice.filters.keep)})
    columns = choice.layout.columns
    return remembered("doubts", (loaded.key, columns, settled), lambda: doubts_about(loaded.table, columns, settled))


def ask(loaded: Loaded, doubt: Doubt) -> None:
    table, key = loaded.table, f"{loaded.key}:doubt:{doubt.column}"
    cells = [cell or "a blank" for cell in categories(table, doubt.column)]
    shown = ", ".join(cells[:_CELLS_SHOWN]) + (" and more" if cells[_CELLS_SHOWN:] else "")
    question = f'"{table.columns[doubt.column]}" ({shown}) is not used.'
    question += f" The best guess is that it {_MEANINGS[doubt.guess]}." if doubt.guess else f" {doubt.words}"

    def ignore() -> None:
        st.session_state.setdefault(f"{loaded.key}:ignored", set()).add(doubt.column)

    accept = ("Yes, use it", partial(loaded.assign, doubt.guess, doubt.column)) if doubt.guess else None
    ask_about_column(question, key, accept, ignore)
