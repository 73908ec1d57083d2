"""A diagram that can be clicked, panned and zoomed."""

from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

from engine.render.diagrams.svg import Drawing
from engine.study.keys import Selection


@cache
def _source(suffix: str) -> str:
    return Path(__file__).with_suffix(suffix).read_text(encoding="utf-8")


def canvas(drawing: Drawing, view: str, height: int, selected: Selection | None = None, editable: bool = False) -> None:
    """A click stores the element's key in the session as "selected". Pan and zoom last while `view` stays the same."""

    def select() -> None:
        if picked := st.session_state["canvas"].picked:
            st.session_state["selected"] = Selection.parse(picked)

    data: dict[str, Any] = {
        "svg": drawing.svg,
        "view": view,
        "selected": selected and str(selected),
        "editable": editable,
    }
    data |= {"size": (drawing.width, drawing.height), "anchor": drawing.anchor, "height": height, "dot": drawing.dot}
    # Registering the same definition again is harmless, and needed for each new Streamlit runtime.
    component = st.components.v2.component("canvas", html=_source(".html"), css=_source(".css"), js=_source(".js"))
    component(key="canvas", data=data, on_picked_change=select)
