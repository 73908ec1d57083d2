"""Asking about the unused columns that could change a fit."""

import streamlit as st

from engine.fitting.doubts import Doubt, doubts_about
from engine.fitting.statuses import categories
from pages.ui.words import literal

from .choices import Choice
from .source import Loaded, remembered

_MEANINGS = {
    "event": "tells which items failed",
    "removed": "has the failure dates",
    "entry": "has the ages when watching began",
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
    cells = [cell or "(blank)" for cell in categories(table, doubt.column)]
    shown = ", ".join(cells[:_CELLS_SHOWN]) + (" and more" if cells[_CELLS_SHOWN:] else "")
    question = f'"{table.columns[doubt.column]}" ({shown}) is not used.'
    question += f" The best guess is that it {_MEANINGS[doubt.guess]}." if doubt.guess else f" {doubt.words}"

    def ignore() -> None:
        st.session_state.setdefault(f"{loaded.key}:ignored", set()).add(doubt.column)

    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        st.markdown(literal(question), width="stretch")
        if doubt.guess:
            st.button("Use it so", f"{key}:use", on_click=loaded.assign, args=(doubt.guess, doubt.column))
        st.button("It does not matter", f"{key}:ignore", on_click=ignore)
