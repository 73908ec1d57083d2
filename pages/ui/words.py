"""Showing text that users wrote, as the text it is."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from html import escape
from typing import Any

import pandas as pd
import streamlit as st

from engine.formats.numbers import current_style, format_count, in_style
from engine.formats.tables.exports import result_rows, write_csv, write_xlsx
from engine.render.text.finding import Finding
from engine.render.text.tables import as_html, filled_columns, in_one_notation

Table = Sequence[Mapping[str, object]]
_MOST_WORDED_ROWS = 300


def literal(text: object) -> str:
    """For anything that reads Markdown. The invisible joiners stop emoji codes, arrows and bare links from forming."""
    joined = re.sub(r"([:<>~@]|-(?=[->])|www)(?=\S)", "\\1\u2060", str(text))
    escaped = re.sub(r"([\\`*_\[\]<>#$~|&])", r"\\\1", joined)
    return re.sub(r"(?m)^(\s*\d*)([-+=.)])", r"\1\\\2", escaped).replace("\n", "  \n")


def answer(finding: Finding | str) -> None:
    """The sentence that a page leads with, and what to know about it."""
    words, warnings = finding if isinstance(finding, Finding) else Finding(finding)
    st.html(f'<p class="answer">{as_html(words)}</p>')
    warn(warnings)


def warn(warnings: Iterable[str], unfolded: int = 3) -> None:
    """Every result brings its own, so those that the page shows already are left out."""
    shown = st.session_state["warned"]
    if listed := [text for text in dict.fromkeys(warnings) if text not in shown]:
        shown.update(listed)
        st.warning(literal("\n".join(listed[:unfolded])))
        if rest := listed[unfolded:]:
            st.expander(format_count(len(rest), "more warning")).text("\n".join(rest))


def figures(values: Mapping[str, str] | Sequence[tuple[str, str]], helps: Mapping[str, str] | None = None) -> None:
    """A row of large numbers."""
    with st.container(horizontal=True, gap="large"):
        for name, value in values.items() if isinstance(values, Mapping) else values:
            st.metric(literal(name), literal(value), help=(helps or {}).get(name), width="content")


@contextmanager
def open_tab(names: list[str], key: str) -> Iterator[str]:
    """Tabs of which only the open one is computed. Gives its name."""
    tabs = st.tabs(names, key=key, on_change="rerun")
    name, tab = next((name, tab) for name, tab in zip(names, tabs, strict=True) if tab.open)
    with tab:
        yield name


@contextmanager
def folded(label: str, key: str) -> Iterator[bool]:
    """An expander. Gives whether it is open, so that what is hidden need not be computed."""
    expander = st.expander(label, key=key, on_change="rerun")
    with expander:
        yield bool(expander.open)


def table(rows: Table, helps: Mapping[str, str] | None = None, *, name: str = "results") -> None:
    """A table of results, with downloads named after it."""
    columns = {column: st.column_config.Column(help=text) for column, text in (helps or {}).items()}
    st.dataframe(pd.DataFrame(in_one_notation(rows)), hide_index=True, column_config=columns, placeholder="")
    downloads(rows, name)


def text_table(rows: Table, marked: Sequence[int] = ()) -> None:
    """For a few rows of words, which wrap and can be read from afar. The `marked` rows stand out."""
    columns = filled_columns(rows)
    head = "".join(f"<th>{escape(name)}</th>" for name in columns)
    lines = []
    for at, row in enumerate(rows[:_MOST_WORDED_ROWS]):
        cells = "".join(f"<td>{as_html(row.get(name, ''))}</td>" for name in columns)
        lines.append(f'<tr class="marked">{cells}</tr>' if at in marked else f"<tr>{cells}</tr>")
    st.html(f'<table class="worded"><tr>{head}</tr>{"".join(lines)}</table>')
    if rows[_MOST_WORDED_ROWS:]:
        st.caption(f"The first {_MOST_WORDED_ROWS} of {len(rows):,} rows are shown.")


def downloads(rows: Table | Callable[[], Table], name: str) -> None:
    """The files are made when they are asked for, as a large workbook takes longer than its page."""
    style = current_style()

    def content(suffix: str) -> bytes | str:
        with in_style(style):
            cells = result_rows(rows() if callable(rows) else rows)
        return write_csv(cells) if suffix == "csv" else write_xlsx({"Results": cells})

    with st.container(horizontal=True, horizontal_alignment="right", key=f"downloads_{name}"):
        for label, suffix in (("CSV", "csv"), ("Excel", "xlsx")):
            options: dict[str, Any] = {"key": f"{name}.{suffix}", "type": "tertiary", "on_click": "ignore"}
            st.download_button(f"Download {label}", partial(content, suffix), f"{name}.{suffix}", **options)
