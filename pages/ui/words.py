"""Showing text that users wrote, as the text it is."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from html import escape
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from engine.formats.numbers import current_style, format_count, in_style
from engine.formats.tables.exports import result_rows, write_csv, write_xlsx
from engine.render.text.finding import Finding
from engine.render.text.lead import KeyFigure
from engine.render.text.tables import as_html

from .markup import figure_cards
from .table_markup import Table, table_html

_MOST_ROWS = 1000


def literal(text: object) -> str:
    """For anything that reads Markdown. The invisible joiners stop emoji codes, arrows and bare links from forming."""
    joined = re.sub(r"([:<>~@]|-(?=[->])|www)(?=\S)", "\\1\u2060", str(text))
    escaped = re.sub(r"([\\`*_\[\]<>#$~|&])", r"\\\1", joined)
    return re.sub(r"(?m)^(\s*\d*)([-+=.)])", r"\1\\\2", escaped).replace("\n", "  \n")


def answer(finding: Finding | str) -> None:
    """The sentence that a part of a page leads with, and what to know about it."""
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
    """A row of large numbers, each with its explanation below it."""
    pairs = values.items() if isinstance(values, Mapping) else values
    st.html(figure_cards(KeyFigure(name, value, (helps or {}).get(name, "")) for name, value in pairs))


def card(title: str = "", **layout: Any) -> DeltaGenerator:
    """A white panel, for things that belong together."""
    st.session_state["cards"] += 1
    panel = st.container(key=f"card_{st.session_state['cards']}", border=True, gap="xsmall", **layout)
    if title:
        panel.html(f'<h3 class="card-title">{escape(title)}</h3>')
    return panel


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


def table(
    rows: Table, helps: Mapping[str, str] | None = None, *, name: str = "results", ends_in_total: bool = False
) -> None:
    """A table of results, with downloads named after it."""
    text_table(rows, helps=helps, ends_in_total=ends_in_total)
    downloads(rows, name)


def text_table(
    rows: Table,
    marked: Sequence[int] = (),
    helps: Mapping[str, str] | None = None,
    shown: int = 25,
    ends_in_total: bool = False,
) -> None:
    """A table without downloads. The `marked` rows stand out, and those after the first `shown` are folded."""
    st.html(table_html(rows[:_MOST_ROWS], helps or {}, marked, shown, ends_in_total and len(rows) <= _MOST_ROWS))
    if rows[_MOST_ROWS:]:
        st.caption(f"The first {_MOST_ROWS:,} of {len(rows):,} rows are listed.")


def cell_table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """The cells of a user's own table, in which two columns may share a heading."""
    names = [heading + "\u2060" * headings[:at].count(heading) for at, heading in enumerate(headings)]
    text_table([dict(zip(names, row, strict=True)) for row in rows], shown=12)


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
