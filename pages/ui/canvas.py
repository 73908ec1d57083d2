"""A diagram that can be clicked, panned and zoomed."""

from typing import Any

import streamlit as st

from engine.render.diagrams.svg import Drawing
from engine.study.keys import Selection

from .components import WEB, component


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
    html = (WEB / "canvas.html").read_text(encoding="utf-8")
    component("canvas", html)(key="canvas", data=data, on_picked_change=select)
