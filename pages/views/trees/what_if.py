"""Trying out failures and perfect barriers on screen, without changing the study."""

from collections.abc import Mapping

import streamlit as st

from engine.edits.elements import fresh_id, ids_in, put
from engine.models.compiled import CompiledStudy
from engine.render.text.decisions import describe
from engine.study.alternatives import Alternative
from engine.study.fault_trees import Forced
from engine.study.schema import Study
from pages.ui import session
from pages.ui.frame import View
from pages.ui.words import literal


def _marks() -> dict[str, bool]:
    return session.tab().what_if


def _forced(study: Study) -> tuple[Forced, ...]:
    marks = _marks().items()
    return tuple(Forced(node=node, occurs=occurs) for node, occurs in marks if ("node", node) in study.index.elements)


def tried(view: View) -> CompiledStudy:
    """The study on screen with the marks applied; the view's own if there are none."""
    forced = _forced(view.study)
    return view.compiled.under(Alternative(id="What-if", forced=forced)) if forced else view.compiled


def controls(failing: Mapping[str, bool], can_fail: bool = True) -> None:
    """`failing` gives each node's state when the selected event or barrier has failed."""
    node, failed = next(iter(failing.items()))
    now = "As is" if node not in _marks() else "Failed" if _marks()[node] == failed else "Perfect"
    key = session.widget_key(f"what_if:{sorted(failing)}:{now}")

    def mark() -> None:
        choice = st.session_state[key]
        for node_id, occurs in failing.items():
            _marks().pop(node_id, None)
            if choice != "As is":
                _marks()[node_id] = occurs == (choice == "Failed")

    options = ["As is", "Failed", "Perfect"] if can_fail else ["As is", "Perfect"]
    hint = "Only changes what is on screen. Failed: it always happens. Perfect: it never does."
    default = now if now in options else None
    st.segmented_control("What if", options, default=default, required=True, key=key, on_change=mark, help=hint)


def banner(view: View) -> None:
    forced = _forced(view.study)
    if not forced:
        return
    name = "; ".join(describe(view.study, entry) for entry in forced)

    def keep(study: Study) -> Study:
        shown = study.find(Alternative, view.alternative) if view.alternative else None
        title = f"{shown.title}; {name}" if shown else name
        new_id = fresh_id(title, ids_in(study, "alternative"), "what_if")
        return put(study, Alternative(id=new_id, name=title, forced=forced, members=(shown.id,) if shown else ()))

    def save() -> None:
        if session.edit(keep, f'Saved the what-if "{name}" as an alternative'):
            _marks().clear()
            st.session_state["alternative"] = session.tab().head.study.alternatives[-1].id

    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**What if** {literal(name)}")
        st.button("Save as alternative", on_click=save)
        st.button("Clear what-if", on_click=_marks().clear)
