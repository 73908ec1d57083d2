"""Editable tables. All cells are text, as Streamlit's number columns drop small values."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import pandas as pd
import streamlit as st

from engine.formats import cells
from engine.study.records import Element, R
from engine.study.schema import Study

from . import session
from .words import literal

Row = Mapping[str, str]


def grid(name: str, rows: Sequence[Row], store: Callable[[Study, int, Row], Study], **options: Any) -> None:
    """Each cell is saved as it is entered: `store` gets a row's position and its new cells.

    The editor keeps its key through its own edits, so that fast typing is not lost, and resets on any other.
    """
    fingerprint = session.tab().head.study.fingerprint
    state = st.session_state.setdefault(f"grid:{name}", {"round": 0, "seen": None, "applied": {}})
    if state["seen"] != fingerprint:
        state.update(round=state["round"] + 1, seen=fingerprint, applied={})
    key = f"grid:{name}:{state['round']}"
    if key not in st.session_state:
        state["applied"] = {}

    def commit() -> None:
        edited = st.session_state[key]["edited_rows"].items()
        typed = {(int(row), column): text or "" for row, texts in edited for column, text in texts.items()}
        fresh = {place: text for place, text in typed.items() if state["applied"].get(place) != text}

        def change(study: Study) -> Study:
            for position in dict.fromkeys(row for row, _ in fresh):
                study = store(study, position, {column: t for (row, column), t in fresh.items() if row == position})
            return study

        summary = "; ".join(f'{next(iter(rows[r].values()))}: set "{c}" to "{text}"' for (r, c), text in fresh.items())
        if session.edit(change, summary[:300], key):
            state.update(seen=session.tab().head.study.fingerprint, applied=typed)

    st.data_editor(pd.DataFrame(rows), key=key, on_change=commit, hide_index=True, placeholder="", **options)
    if refused := session.tab().errors.get(key):
        st.error(literal(f"Not stored: the results still use the earlier values. {refused}"))


def _column(label: str, allowed: Sequence[str], hint: str | None = None) -> Any:
    if allowed:
        return st.column_config.SelectboxColumn(label, options=allowed, help=hint)
    return st.column_config.TextColumn(label, help=hint)


def element_grid(
    study: Study,
    name: str,
    elements: Sequence[Element],
    fields: Mapping[str, str | None],
    results: Mapping[str, Sequence[str]] | None = None,
) -> None:
    """Elements of one kind, one to a row. `fields` gives each column's help."""
    if not elements:
        return
    kind = type(elements[0])

    def store(now: Study, position: int, typed: Row) -> Study:
        return cells.with_cells(now, now.find(kind, elements[position].id), typed)

    columns = {f: _column(cells.heading(kind, f, study), cells.choices(kind, f), hint) for f, hint in fields.items()}
    rows = cells.rows_of(study, elements, list(fields))
    for heading, texts in (results or {}).items():
        rows = [row | {heading: text} for row, text in zip(rows, texts, strict=True)]
    grid(f"{name}:{','.join(fields)}", rows, store, column_config=columns, disabled=list(results or ()))


def table_form(
    name: str,
    rows: Sequence[Row],
    columns: Mapping[str, tuple[str, Sequence[str]]],
    change: Callable[[Study, list[Row]], Study],
    summary: str,
    growing: bool = True,
    locked: Sequence[str] = (),
) -> None:
    """A table that is stored all at once. `columns` gives each one's heading, and its choices if it has any."""
    key = session.widget_key(f"table:{name}:{hash(repr((rows, columns)))}")
    with st.form(key, border=False):
        edited = st.data_editor(
            pd.DataFrame(rows, columns=list(columns), dtype="string"),
            key=f"{key}:cells",
            num_rows="dynamic" if growing else "fixed",
            hide_index=True,
            placeholder="",
            disabled=locked,
            column_config={field: _column(*column) for field, column in columns.items()},
        )
        with st.container(horizontal=True, vertical_alignment="center"):
            applied = st.form_submit_button("Apply")
            st.caption("Changes to this table are lost unless you press Apply before leaving it.")
    if applied:
        # A column that nobody typed in comes back without a type, so each cell is looked at alone.
        after: list[Row] = [
            {f: v if isinstance(v, str) else "" for f, v in row.items()} for row in edited.to_dict("records")
        ]
        if session.edit(lambda study: change(study, after), summary, key):
            st.rerun()
        st.error(literal(f"Nothing was changed.\n{session.tab().errors.pop(key)}"))


def record_form(
    study: Study,
    name: str,
    kind: type[R],
    records: Sequence[R],
    change: Callable[[Study, tuple[R, ...]], Study],
    summary: str,
    **allowed: Sequence[str],
) -> None:
    """A list of plain records as a `table_form`."""
    columns = {f: (cells.heading(kind, f), allowed.get(f) or cells.choices(kind, f)) for f in kind.model_fields}
    rows = cells.rows_of(study, records, list(columns))
    table_form(name, rows, columns, lambda now, after: change(now, cells.records_from(kind, after)), summary)
