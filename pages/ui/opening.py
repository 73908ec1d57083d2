"""Opening a saved study, a sample or a file."""

from datetime import datetime
from functools import cache
from pathlib import PurePath
from typing import Any

import streamlit as st

from engine.formats.files import holds_tables, open_contents, open_paths
from engine.formats.imports import KINDS, MOST_ROWS, Reading, import_tables, likeliest_readings, sheets_read_together
from engine.formats.other_tools import refuse_other_tools
from engine.formats.tables.reader import read_tables
from engine.formats.workbook import is_workbook
from engine.resources import samples
from engine.study.errors import BowknotError
from engine.study.schema import Study
from engine.workspace import Workspace

from . import session
from .comparing import compare_field
from .outbox import go_to_page
from .words import literal

OVERVIEW = "pages/overview.py"
IMPORTING, HANDED_OVER = "importing", "import:file"
"""In the session: whether Overview shows the form for a table, and a file that was opened and needs that form."""


def when(moment: float) -> str:
    return f"{datetime.fromtimestamp(moment):%Y-%m-%d %H:%M}"


def _show_opened() -> None:
    """Any other page shows the new study where it is."""
    if st.session_state["page"] == "Start":
        go_to_page(OVERVIEW)


def _show_comparison() -> None:
    st.session_state.pop(IMPORTING, None)
    if st.session_state["page"] != "Overview":
        go_to_page(OVERVIEW)


def open_saved(study_id: str) -> None:
    workspace = Workspace.of_user()
    workspace.set_deleted(study_id, False)
    if head := workspace.head(study_id):
        session.show(head)
        _show_opened()


def _open_sample(name: str) -> None:
    session.open_sample(name)
    _show_opened()


def _open_uploads(key: str) -> None:
    files = [(file.name, file.getvalue()) for file in st.session_state[key]]
    if len(files) == 1 and _asks_first(*files[0]):
        go_to_page(OVERVIEW)
        return
    opened = open_contents(files)
    session.create(opened.study, "Opened from a file")
    session.tab().notices.extend(opened.warnings)
    _show_opened()


def open_menu(first: str = "Samples") -> None:
    study_id = session.tab().head.study_id
    # Start is about no one study, so it has none to compare.
    names = ["My studies", "Samples", "A file", *([] if st.session_state["page"] == "Start" else ["Compare"])]
    mine, shipped, files, *comparing = st.tabs(names, default=first)
    for tab in comparing:
        with tab:
            compare_field(_show_comparison)
    with mine, st.container(gap="xxsmall"):
        for entry in Workspace.of_user().studies():
            label = f"{'Bring back: ' if entry.deleted else ''}{entry.name} ({when(entry.touched)})"
            arguments = (open_saved, entry.study_id)
            options: dict[str, Any] = {"type": "tertiary", "disabled": entry.study_id == study_id}
            st.button(literal(label), key=entry.study_id, on_click=session.attempt, args=arguments, **options)
    with shipped, st.container(gap="xxsmall"):
        for name, title in _sample_titles().items():
            st.button(literal(title), type="tertiary", on_click=_open_sample, args=(name,))
    with files:
        key = f"upload:{study_id}"
        label = "A study or its workbook, a table, or a fault tree from another tool (Open-PSA .xml or Galileo .dft)"
        chosen = st.file_uploader(label, accept_multiple_files=True, key=key)
        st.button("Open the file", disabled=not chosen, on_click=session.attempt, args=(_open_uploads, key))


@cache
def _sample_titles() -> dict[str, str]:
    return {name: open_paths([path]).study.name for name, path in samples().items()}


@st.cache_resource(max_entries=2, show_spinner="Reading the file")
def readings_of(name: str, content: bytes) -> list[Reading]:
    """The likeliest reading of each sheet."""
    try:
        tables = read_tables(name, content, MOST_ROWS)
    except BowknotError:
        refuse_other_tools(name, content)
        raise
    readings = [likeliest_readings(table, list(KINDS.values()), {})[0] for table in tables]
    if all(one.kind.lacks(one.roles) for one in readings):
        refuse_other_tools(name, content)
    return readings


def _asks_first(name: str, content: bytes) -> bool:
    """A table that leaves something in doubt is handed to Overview, to be imported into a new study."""
    try:
        readings = readings_of(name, content) if holds_tables(name, content) else []
    except BowknotError:
        # Opening it reports this.
        return False
    if not readings or is_workbook([one.table for one in readings]):
        return False
    chosen = sheets_read_together(readings)
    if chosen[0].table.too_long or not chosen[0].kind.stands_alone or not any(chosen[0].roles):
        return False
    left_out = sum(not one.kind.lacks(one.roles) for one in readings) > len(chosen)
    if not (left_out or any(map(_is_in_doubt, chosen)) or _sheets_clash(chosen)):
        return False
    session.create(Study(name=PurePath(name).stem), "Started for a table")
    st.session_state.update({IMPORTING: "yes", HANDED_OVER: (session.tab().head.study_id, name, content)})
    return True


def _sheets_clash(readings: list[Reading]) -> bool:
    """Then the user has to choose among them."""
    try:
        if readings[1:]:
            import_tables(Study(), readings)
    except BowknotError:
        return True
    return False


def _is_in_doubt(reading: Reading) -> bool:
    return bool(
        reading.questions or reading.kind.lacks(reading.roles) or reading.table.ambiguous or swappable_date(reading)
    )


def swappable_date(reading: Reading) -> str | None:
    return reading.table.swappable_date(column for column, role in enumerate(reading.roles) if role == "due")
