"""Importing a table into the study, and exporting the study."""

from dataclasses import replace

import pandas as pd
import streamlit as st

from engine.edits.elements import fresh_id
from engine.formats.files import WRITERS
from engine.formats.imports import KINDS, import_table, matched_columns
from engine.formats.tables.reader import Table, read_tables
from engine.formats.workbook import write_template
from engine.study.records import capital
from engine.study.schema import LISTS, Study
from pages.ui import session
from pages.ui.fields import pick
from pages.ui.words import literal, warn

_PREVIEW_ROWS, _FIELDS_IN_A_ROW = 8, 5
_FORMATS = {".xlsx": "Excel workbook: the whole study", ".xml": "Open-PSA: the trees, for other tools"}


def _uploaded() -> Table | None:
    key = session.widget_key(f"table_upload:{st.session_state.get('imports', 0)}")
    file = st.file_uploader("A CSV or Excel table", ["csv", "tsv", "txt", "xlsx"], key=key)
    if file is None:
        return None
    tables = read_tables(file.name, file.getvalue())
    sheets = {str(position): table.sheet for position, table in enumerate(tables)}
    table = tables[int(pick("Sheet", sheets, f"sheet:{file.file_id}"))] if len(tables) > 1 else tables[0]
    if table.ambiguous:
        marks = {".": "The decimal mark is a point", ",": "The decimal mark is a comma"}
        question = literal(f'"{table.ambiguous}" can be read in two ways')
        table = replace(table, decimal=st.radio(question, marks, None, marks.__getitem__, horizontal=True))
    return table


def import_form(study: Study) -> None:
    if (table := _uploaded()) is None:
        st.caption(f"It is added to this study. It can hold: {', '.join(kind.title for kind in KINDS.values())}.")
        return
    headings = [f"{position + 1}. {name}" for position, name in enumerate(table.columns)]
    st.dataframe(pd.DataFrame(table.rows[:_PREVIEW_ROWS], columns=headings), hide_index=True)
    subject = hash((table.place, table.columns))
    fits = {name: matched_columns(table, kind) for name, kind in KINDS.items()}
    likeliest = sorted(
        KINDS,
        key=lambda n: (
            any(fits[n][f] is None for f in KINDS[n].required),
            -sum(c is not None for c in fits[n].values()),
        ),
    )
    name = pick("It holds", {name: KINDS[name].title for name in likeliest}, f"import_kind:{subject}")
    kind, columns = KINDS[name], {}
    options = dict(enumerate(table.columns)) | {-1: "Not in the table"}
    for position, (field, guess) in enumerate(fits[name].items()):
        if position % _FIELDS_IN_A_ROW == 0:
            places = st.columns(_FIELDS_IN_A_ROW)
        label = capital(field) + " (needed)" * (field in kind.required)
        chosen = places[position % _FIELDS_IN_A_ROW].selectbox(
            label,
            options,
            len(table.columns) if guess is None else guess,
            options.__getitem__,
            f"column:{subject}:{name}:{field}",
        )
        columns[field] = None if chosen == -1 else chosen
    imported, warnings = import_table(study, table, kind, columns)
    warn(warnings)
    gains = {listed: len(getattr(imported, listed)) - len(getattr(study, listed)) for listed in LISTS}
    added = ", ".join(f"{listed.replace('_', ' ')}: {count}" for listed, count in gains.items() if count)
    st.success(
        f"{len(table.rows):,} rows are ready. " + (f"They add {added}." if added else "They change existing inputs.")
    )

    def commit() -> None:
        if session.edit(lambda now: import_table(now, table, kind, columns)[0], f"Imported {table.place}"):
            st.session_state["imports"] = st.session_state.get("imports", 0) + 1
            session.tab().notices.append(f"{len(table.rows):,} rows were imported. Undo takes them out again.")

    st.button("Import", type="primary", on_click=commit)


@st.cache_data(max_entries=8, show_spinner="Writing the file")
def _exported(fingerprint: str, suffix: str, _study: Study) -> tuple[bytes, list[str]]:
    return WRITERS[suffix](_study)


def export_form(study: Study) -> None:
    st.download_button("Download a blank workbook", st.cache_data(write_template)(), "template.xlsx", on_click="ignore")
    suffix = pick("Format", _FORMATS, "export_format")
    content, losses = _exported(study.fingerprint, suffix, study)
    warn(losses)
    name = fresh_id(study.name, (), "study") + suffix
    st.download_button("Download", content, name, type="primary", on_click="ignore")
