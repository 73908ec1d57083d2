"""A diagram that can be clicked, panned and zoomed, and edited in place."""

from typing import Any

import streamlit as st

from engine.outbox import desk_of
from engine.render.diagrams.svg import Drawing
from engine.render.text.comments import Comments
from engine.sheets.diagram import Diagram
from engine.study.keys import Selection

from . import session
from .components import WEB, component
from .outbox import mail


def selection() -> Selection | None:
    return Selection.parse(str(chosen)) if (chosen := st.session_state.get("selected")) else None


def folds() -> dict[str, bool]:
    """What the viewer has unfolded (True) or folded: a gate by its id, anything else by its key."""
    for name in ("fold", "unfold"):
        if chosen := st.session_state.pop(name, None):
            key = Selection.parse(chosen)
            session.tab().folds[key.name if key.kind in ("node", "fold") else chosen] = name == "unfold"
    return session.tab().folds


def canvas(
    drawing: Drawing,
    model_id: str,
    view: str,
    height: int,
    edits: Diagram | None = None,
    selects: bool = False,
    largest: float | None = None,
) -> None:
    """Pan and zoom last while `view` stays the same. With `edits` or `selects`, a click sets the `selection`."""
    head, own, selected = session.tab().head, mail(), selection()
    data: dict[str, Any] = {
        "svg": drawing.svg,
        "dot": drawing.dot,
        "comments": Comments(head.study).by_box(model_id),
        "size": (drawing.width, drawing.height),
        "height": height,
        "largest": largest,
        "place": st.session_state["page"],
        "view": view,
        "selects": selects or bool(edits),
        "selected": selected and (selects or edits) and str(selected),
        "lastChoice": own.last_choice,
        "editable": bool(edits),
        "stamp": own.stamp,
        "told": [],
        "held": [],
        "aliases": {},
    }
    if edits:
        desk, study = desk_of(head), edits.study
        session.tab().sheets_shown.add(edits.address)
        data |= {"study": head.study_id, "revision": head.revision, "alternative": session.tab().into}
        data |= {
            "address": edits.address,
            "told": own.told.get(edits.address, []),
            "aliases": desk.aliases_in(edits.address),
        }
        data["held"] = [one.model_dump() for one in desk.held_in(edits.address)]
        data["texts"] = {row: cells["text"] for row, cells in edits.rows.items()}
        data["names"] = [event.title for event in study.events] + [
            gate.title for gate in study.gates if not gate.is_line
        ]
    html = (WEB / "canvas.html").read_text(encoding="utf-8")
    scripts = "outbox.js", "canvas_view.js", "canvas_editor.js", "canvas_comments.js"
    component("canvas", html, *scripts)(key="canvas", data=data)
