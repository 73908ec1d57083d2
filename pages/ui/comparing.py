"""Choosing a colleague's file, which Overview then compares with the study."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field

import streamlit as st

from engine.formats.files import Opened, open_contents

from . import session

_KEY = "their_file"


@dataclass
class TheirFile:
    study_id: str
    """The study that it is compared with."""
    name: str
    opened: Opened
    answers: dict[Hashable, bool] = field(default_factory=dict)
    """Whether to take a change, by its identity. They outlast a change of page, and edits to the study."""


def their_file() -> TheirFile | None:
    chosen: TheirFile | None = st.session_state.get(_KEY)
    return chosen if chosen and chosen.study_id == session.tab().head.study_id else None


def stop_comparing() -> None:
    st.session_state.pop(_KEY, None)


def _start_comparing(key: str, show: Callable[[], None]) -> None:
    if (file := st.session_state[key]) is None:
        return
    # A new key empties the field, and the menu closes so that it hides nothing.
    st.session_state["files_compared"] = st.session_state.get("files_compared", 0) + 1
    st.session_state[session.widget_key("study")] = False
    opened = open_contents([(file.name, file.getvalue())])
    st.session_state[_KEY] = TheirFile(session.tab().head.study_id, file.name, opened)
    show()


def compare_field(show: Callable[[], None]) -> None:
    """`show` is called once a file is chosen, to bring the comparison into view."""
    key = f"compare:{st.session_state.get('files_compared', 0)}"
    label = "A colleague's copy of this study, or its workbook. You then take or leave each change."
    st.file_uploader(label, key=key, on_change=session.attempt, args=(_start_comparing, key, show))
