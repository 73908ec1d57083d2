"""Importing a table into the study, with a question for each column that could change the result."""

from dataclasses import replace
from functools import partial

import streamlit as st

from engine.formats.dates import Order, both_readings
from engine.formats.imports import (
    KINDS,
    Reading,
    import_tables,
    read_as,
    sheets_read_together,
    template_of,
)
from engine.formats.imports.kind import TableKind
from engine.formats.tables.reader import Table
from engine.render.text.flags import without_flags
from engine.study.contents import LISTS
from engine.study.errors import BowknotError
from engine.study.records import capital
from engine.study.schema import Study
from pages.ui import session
from pages.ui.fields import pick
from pages.ui.opening import HANDED_OVER, IMPORTING, readings_of, swappable_date
from pages.ui.questions import ask_about_column
from pages.ui.words import cell_table, literal, warn

_PREVIEW_ROWS, _COLUMNS_IN_A_ROW = 5, 5
_UNUSED = "Not used"


def _file() -> tuple[str, bytes] | None:
    key = session.widget_key(f"table_upload:{st.session_state.get('imports', 0)}")
    if file := st.file_uploader("A CSV or Excel table, to add to this study", key=key):
        st.session_state.pop(HANDED_OVER, None)
        return file.name, file.getvalue()
    study_id, name, content = st.session_state.get(HANDED_OVER, (None, "", b""))
    if study_id != session.tab().head.study_id:
        return None
    st.caption(literal(f"{name} needs an answer before it can be opened."))
    return name, content


def _templates() -> None:
    st.caption("Your own headings and layout will usually do. To start afresh, download a template:")
    with st.container(horizontal=True):
        for name, kind in KINDS.items():
            content = partial(template_of, kind)
            st.download_button(kind.title, content, f"{name}.xlsx", on_click="ignore", icon=":material/download:")


def import_form(study: Study) -> None:
    if (file := _file()) is None:
        _templates()
        return
    likeliest, subject = readings_of(*file), f"import:{hash(file)}"
    together = sheets_read_together(likeliest)
    kinds = sorted(KINDS, key=lambda name: KINDS[name] is not together[0].kind)
    tables = {one.table.sheet: one.table for one in likeliest}
    with st.container(horizontal=True):
        kind = KINDS[pick("It holds", {name: KINDS[name].title for name in kinds}, f"{subject}:kind")]
        sheets = [one.table.sheet for one in together]
        if len(tables) > 1:
            sheets = st.multiselect("Sheets to import", tables, sheets, key=f"{subject}:sheets")
    if left_out := [sheet for sheet in tables if sheet not in sheets]:
        st.caption(literal(f"Sheets that are not imported: {', '.join(left_out)}."))
    # Sheets with the same headings share their answers.
    layouts: dict[tuple[str, ...], list[Table]] = {}
    for sheet in sheets:
        layouts.setdefault(tables[sheet].columns, []).append(tables[sheet])
    asked = [_ask(alike, kind, f"{subject}:{kind.title}:{alike[0].sheet}") for alike in layouts.values()]
    if asked and all(asked):
        readings = sorted((one for own in asked for one in own), key=lambda one: sheets.index(one.table.sheet))
        _offer(study, readings, file[0])


def _ask(tables: list[Table], kind: TableKind, key: str) -> list[Reading]:
    """Nothing while a question is open."""
    answers: dict[int, str] = st.session_state.setdefault(f"{key}:answers", {})
    readings = [read_as(table, kind, answers) for table in tables]
    first = readings[0]
    if first.table.too_long:
        return readings
    _preview(first)
    questions = {question.column: question for reading in readings for question in reading.questions}
    for column, question in questions.items():
        guess = f" The best guess: {question.guess}." if question.guess else ""
        words = f'What is "{first.table.columns[column]}"? {capital(question.reason)}.{guess}'
        accept = f"Use it as {question.guess}", partial(answers.update, {column: question.guess})
        ignore = partial(answers.update, {column: ""})
        ask_about_column(words, f"{key}:{column}", accept if question.guess else None, ignore)
    if lacking := kind.lacks(first.roles):
        st.info(f"No column was found for: {', '.join(lacking)}. Choose it below, or another kind of table above.")
    with st.expander("Change what a column holds", bool(lacking)):
        _column_choices(first, answers, key)
    readings = _with_spellings(readings, key)
    return [] if questions or lacking else readings


def _preview(reading: Reading) -> None:
    table = reading.table
    rows = [[capital(role) or _UNUSED for role in reading.roles], *table.rows[:_PREVIEW_ROWS]]
    names = ["Read as", *map(str, table.lines[:_PREVIEW_ROWS])]
    cell_table(["Row", *table.columns], [[name, *row] for name, row in zip(names, rows, strict=True)])


def _column_choices(reading: Reading, answers: dict[int, str], key: str) -> None:
    options = {_UNUSED: ""} | {capital(field): field for field in reading.kind.fields}

    def remember(column: int, widget: str) -> None:
        answers[column] = options[st.session_state[widget]]

    for column, (name, role) in enumerate(zip(reading.table.columns, reading.roles, strict=True)):
        if column % _COLUMNS_IN_A_ROW == 0:
            places = st.columns(_COLUMNS_IN_A_ROW)
        widget = f"{key}:{column}:role"
        st.session_state[widget] = capital(role) if role else _UNUSED
        place = places[column % _COLUMNS_IN_A_ROW]
        place.selectbox(literal(name), options, key=widget, on_change=remember, args=(column, widget))


def _with_spellings(readings: list[Reading], key: str) -> list[Reading]:
    """With the decimal mark and the order of day and month; nothing while either is in doubt."""
    decimal: str | None = None
    order: Order | None = None
    if number := next(filter(None, (one.table.ambiguous for one in readings)), None):
        marks = {".": "The decimal mark is a point", ",": "The decimal mark is a comma"}
        question = literal(f'"{number}" can be read in two ways')
        decimal = st.radio(question, marks, None, marks.__getitem__, f"{key}:mark", horizontal=True)
    if day := next(filter(None, map(swappable_date, readings)), None):
        orders = both_readings(day)
        question = literal(f'Which date is "{day}"?')
        order = st.radio(question, orders, None, orders.__getitem__, f"{key}:order", horizontal=True)
    if (number and not decimal) or (day and not order):
        return []
    return [replace(one, table=replace(one.table, decimal=decimal, date_order=order)) for one in readings]


def _offer(study: Study, readings: list[Reading], name: str) -> None:
    try:
        imported, warnings = import_tables(study, readings)
    except BowknotError as error:
        st.error(literal(without_flags(error)))
        return
    rows = sum(len(one.table.rows) for one in readings)
    gains = {listed: len(getattr(imported, listed)) - len(getattr(study, listed)) for listed in LISTS}
    added = ", ".join(f"{listed.replace('_', ' ')}: {count}" for listed, count in gains.items() if count)

    def commit() -> None:
        if session.edit(lambda now: import_tables(now, readings)[0], f"Imported {name}"):
            st.session_state["imports"] = st.session_state.get("imports", 0) + 1
            if st.session_state.pop(HANDED_OVER, None):
                st.session_state[IMPORTING] = ""
            session.tab().notices.append(f"{rows:,} rows were imported. Undo takes them out again.")

    warn(map(without_flags, warnings))
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button("Import", type="primary", on_click=session.attempt, args=(commit,))
        st.markdown(f"{rows:,} rows are ready. " + (f"They add {added}." if added else "They change existing inputs."))
