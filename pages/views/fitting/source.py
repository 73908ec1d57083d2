"""Where the records come from: a sample, a file or pasted text."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from engine.fitting.columns import column_for, unit_of
from engine.fitting.records import Filters, beside_other_sheets
from engine.formats.imports.importing import example_workbook
from engine.formats.tables.reader import Table, read_tables
from engine.formats.text import read_file
from engine.resources import DASHBOARD
from engine.study.errors import BowknotError
from pages.ui.fields import pick
from pages.ui.words import cell_table, literal

KEEP: dict[str, Any] = {"persist_state": "session"}
_ROWS_SHOWN = 200
_UPLOAD, _PASTE = "Upload a file", "Paste a table"
_NONE = -1
_TEMPLATES = {
    "Template: ages": "Item,Age (hours),Status\nIllustrative 1,12400,failed\nIllustrative 2,8150,failed\n"
    "Illustrative 3,21900,running",
    "Template: dates": "Item,Installed,Failed on\nIllustrative 1,2015-03-01,2021-06-15\n"
    "Illustrative 2,2016-01-10,2024-02-01\nIllustrative 3,2017-05-20,",
    "Template: rates": "Source,Events,Exposure (years)\nIllustrative,3,120",
}


@dataclass(frozen=True)
class Example:
    """What a sample table opens with."""

    title: str = ""
    note: str = ""
    values: str = ""
    filters: Filters = field(default_factory=Filters)


_EXAMPLES = {
    "synthetic_pump_lives": Example("Sample: pump lives", "These records are synthetic."),
    "synthetic_damage_records": Example(
        "Sample: pipe damage",
        "These records are synthetic.",
        "Depth (mm)",
        Filters(((0, ("gouge",)),), skip_blank=True, skip_zero=True),
    ),
    "gas_pipeline_incidents": Example(
        "Sample: incident rates",
        "From Table 1 of Goodfellow et al., with its rounded exposures. The databases count incidents differently.",
    ),
}


@dataclass(frozen=True)
class Loaded:
    table: Table
    key: str
    """Starts the keys of the table's widgets, so that no choice made for one table is applied to another."""
    example: Example
    rates: bool

    def column(self, label: str, role: str, guess: int | None, hint: str) -> int | None:
        names = {_NONE: "(none)"} | dict(enumerate(self.table.columns))
        twice = {name for name in self.table.columns if self.table.columns.count(name) > 1}
        chosen = st.selectbox(
            label,
            names,
            0 if guess is None else guess + 1,
            lambda index: names[index] + (f" ({index + 1})" if names[index] in twice else ""),
            f"{self.key}:{role}",
            hint,
            **KEEP,
        )
        return None if chosen == _NONE else chosen

    def assign(self, role: str, column: int) -> None:
        """For a callback."""
        st.session_state[f"{self.key}:{role}"] = column
        if role == "installed":
            st.session_state[f"{self.key}:dated"] = True

    def unit(self, label: str, column: int | None, examples: str) -> str:
        heading = "" if column is None else unit_of(self.table, column)
        key = f"{self.key}:unit:{column}"
        return st.text_input(label, heading, key=key, placeholder=examples, autocomplete="off", **KEEP).strip()

    def preview(self, readings: Callable[[int], Sequence[str]] | None = None) -> None:
        """`readings` tells how so many of the first rows were understood."""
        table = self.table
        names, rows = ["Row", *table.columns], table.rows[:_ROWS_SHOWN]
        cells = [[str(line), *row] for line, row in zip(table.lines, rows, strict=False)]
        if readings:
            names.insert(1, "Understood as")
            for row, reading in zip(cells, readings(len(rows)), strict=True):
                row.insert(1, reading)
        cell_table(names, cells)
        st.caption(f"Rows shown, before any filter: {min(_ROWS_SHOWN, len(table.rows)):,} of {len(table.rows):,}.")


def remembered[T](name: str, inputs: Hashable, compute: Callable[[], T]) -> T:
    """The latest result under this name, computed again only when its inputs change."""
    kept = st.session_state.get(f"fit:kept:{name}")
    if kept is None or kept[0] != inputs:
        with st.spinner("Working"):
            kept = st.session_state[f"fit:kept:{name}"] = inputs, compute()
    return kept[1]


def _uploaded() -> tuple[str, bytes] | None:
    """Kept apart from the widget, which forgets its file when another page is shown."""

    def keep() -> None:
        file = st.session_state["fit:upload"]
        st.session_state["fit:file"] = file and (file.name, file.getvalue())

    shown = st.file_uploader("CSV or Excel file", key="fit:upload", on_change=keep)
    if (kept := st.session_state.get("fit:file")) and not shown:
        st.caption(literal(f"Showing {kept[0]}."))
    return kept


def _content(source: str) -> tuple[str, bytes] | None:
    if source == _UPLOAD:
        return _uploaded()
    if source == _PASTE:
        text = st.text_area("Table", key="fit:text", placeholder="time,event\n1200,1\n3400,0", **KEEP)
        return ("Pasted table", text.encode(errors="replace")) if text.strip() else None
    return f"{source}.csv", read_file(DASHBOARD / "sample_data" / f"{source}.csv")


def choose_table(messages: DeltaGenerator) -> Loaded | None:
    sources = {_UPLOAD: _UPLOAD, _PASTE: _PASTE} | {name: example.title for name, example in _EXAMPLES.items()}
    source = pick("Records", sources, "fit_source")
    file = _content(source)
    if file is None:
        with messages:
            _introduction(source)
        return None
    try:
        tables = remembered("tables", file, lambda: read_tables(*file))
    except BowknotError as error:
        messages.error(literal(error))
        return None
    sheets = {table.sheet: table for table in tables}
    table = sheets[pick("Sheet", {name: name for name in sheets}, "fit_sheet")] if len(tables) > 1 else tables[0]
    key, alone = f"fit:{hash((file, table.sheet))}", table
    table = remembered("sheet", key, lambda: beside_other_sheets(alone, tables))
    if table.ambiguous:
        marks = {".": "Point: 1,234 is over a thousand", ",": "Comma: 1.234 is over a thousand"}
        question = literal(f'The table has "{table.ambiguous}". Which is its decimal mark?')
        mark, doubted = st.radio(question, marks, None, marks.__getitem__, f"{key}:mark", **KEEP), table
        table = remembered("marked", (key, mark), lambda: replace(doubted, decimal=mark))
    example = _EXAMPLES.get(source, Example())
    if example.note:
        st.caption(example.note)
    kinds = {False: "A distribution", True: "Rates"}
    counts = column_for(table, "events") is not None and column_for(table, "exposure") is not None
    hint = "A distribution needs a lifetime or size in each row. Rates need a number of events and an exposure."
    rates = st.radio("Estimate", kinds, int(counts), kinds.__getitem__, f"{key}:kind", hint, horizontal=True, **KEEP)
    return Loaded(table, key, example, bool(rates))


def _introduction(source: str) -> None:
    st.info(
        ("Paste cells from a spreadsheet and press Ctrl+Enter." if source == _PASTE else "Upload your records.")
        + " For a distribution, give one row for each item, with its lifetime, its size, or the dates when it was "
        "installed and failed. For rates, give one row for each source, with its number of events and its exposure."
    )
    with st.container(horizontal=True):
        for name, example in _EXAMPLES.items():
            st.button(example.title, on_click=st.session_state.update, kwargs={"fit_source": name})
    with st.container(horizontal=True):
        for title, example_rows in _TEMPLATES.items():
            file, content = f"{title.split()[-1]}.xlsx", partial(example_workbook, "Records", example_rows)
            st.download_button(title, content, file, on_click="ignore", type="tertiary", icon=":material/download:")
