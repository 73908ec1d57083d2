"""Choosing a tree and a part of it: new models, search, and the breadcrumb."""

import streamlit as st

from engine.edits import bow_ties as bow_tie_edits
from engine.edits import trees as tree_edits
from engine.formats.outline import with_outline
from engine.render.diagrams.model import BARRIERS, EVENT_TREE, LOGIC
from engine.study.alternatives import Alternative
from engine.study.bow_ties import BowTie
from engine.study.fault_trees import Gate
from engine.study.keys import Selection
from engine.study.records import Model
from engine.study.schema import Study
from pages.ui import session
from pages.ui.fields import ask, distinct, pick, pick_buttons, show_error
from pages.ui.frame import View
from pages.ui.words import literal

from .redundancy import redundancy_form

_OUTLINE = "No cooling = OR\n  Power is lost = 1e-3\n  Both pumps fail = AND\n    Pump A = 2%\n    Pump B = 2%"
_STANDBY = "Duty and standby"
_CRUMBS_SHOWN = 5
_VIEWS = {BARRIERS: "Barriers", LOGIC: "Fault and event tree", EVENT_TREE: "Event tree"}


def go(label: str, key: str, **choices: Selection | str | None) -> None:
    """A button that only changes what is shown."""
    st.button(literal(label), key=key, on_click=st.session_state.update, args=(choices,))


def _show_newest(study: Study) -> Study:
    st.session_state.update(model=study.models[-1].id, selected=None, subtree=BARRIERS)
    return study


def new_model_form() -> None:
    kind = st.radio(
        "Kind of model", ["Bow-tie", "Fault tree", "Event tree", _STANDBY, "From an outline"], horizontal=True
    )

    def add(study: Study, name: str) -> Study:
        if kind == "Fault tree":
            return _show_newest(tree_edits.add_fault_tree(study, name))
        study = _show_newest(bow_tie_edits.add_bow_tie(study, name, with_causes=kind == "Bow-tie"))
        st.session_state["subtree"] = BARRIERS if kind == "Bow-tie" else EVENT_TREE
        return study

    def outlined(study: Study) -> Study:
        return _show_newest(with_outline(study, st.session_state["outline"]))

    if kind == _STANDBY:
        redundancy_form(_show_newest)
        return
    if kind != "From an outline":
        ask("Create", {"The unwanted event": "Loss of containment"}, "new_model", add, "Added the model")
        return
    with st.form("outline_form", border=False):
        st.text_area("Outline", key="outline", height=190, placeholder=_OUTLINE)
        st.caption(
            "Indent each cause under its gate. Gates: AND, OR, 2 of 3, NOT, XOR, inhibit. A repeated name is shared."
        )
        st.form_submit_button(
            "Create", on_click=session.edit_on_click, args=(outlined, "Added a tree from an outline", "outline")
        )
    show_error("outline")


def toolbar(view: View) -> tuple[Model, str, bool]:
    """The model to show; which view of it, or the gate to start from; and whether to colour it by risk."""
    study = view.study
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
        model_id = pick("Model", {model.id: model.title for model in study.trees}, "model", hidden_label=True)
        adopted = study.members(study.find(Alternative, view.alternative)) if view.alternative else []
        swaps = [swap for one in adopted for swap in one.swaps]
        model = study.find(Model, next((swap.replacement for swap in swaps if swap.model == model_id), model_id))
        parents = _parents(study, model)
        views = _VIEWS if isinstance(model, BowTie) else {BARRIERS: ""}
        part = st.session_state.get("subtree", BARRIERS)
        part = part if part in views or part in parents else BARRIERS
        if isinstance(model, BowTie) and part in views:
            pick_buttons("View", views, "subtree", BARRIERS)
        _search(study, parents)
        hint = "By the share of the result that would go if nothing at or below a box could occur."
        coloured = st.toggle("Colour", key="coloured", persist_state="session", help=hint)
        go("Settings", "settings", selected=Selection("model"))
        with st.popover("New model", key=f"new_model:{len(study.models)}"):
            new_model_form()
    with st.container():
        if model.id != model_id:
            st.info(literal(f'The alternative shown uses "{model.title}" in place of this model.'))
        if part in parents:
            _breadcrumb(study, parents, part)
    return model, part, coloured


def _parents(study: Study, model: Model) -> dict[str, str]:
    """Each of the model's nodes, top first, with the gate on its shortest way up; "" for the topmost."""
    parents = {node: "" for space, node in study.index.needs[model.key] if space == "node"}
    waiting = list(parents)
    for node_id in waiting:
        node = study.node(node_id)
        for child in node.children if isinstance(node, Gate) else ():
            if child not in parents:
                parents[child] = node_id
                waiting.append(child)
    return parents


def _search(study: Study, parents: dict[str, str]) -> None:
    titles = {node: study.node(node).title for node in parents}

    def find() -> None:
        if node := st.session_state["search"]:
            st.session_state.update(selected=Selection("node", node), search=None)
            if node not in st.session_state.get("drawn", ()):
                st.session_state["subtree"] = node if isinstance(study.node(node), Gate) else parents[node]
                session.tab().folds.pop(st.session_state["subtree"], None)

    st.selectbox(
        "Search",
        titles,
        None,
        distinct(titles),
        "search",
        on_change=find,
        placeholder="Search",
        label_visibility="collapsed",
        width=140,
    )


def _breadcrumb(study: Study, parents: dict[str, str], part: str) -> None:
    trail = [part]
    while parents[trail[0]]:
        trail.insert(0, parents[trail[0]])
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        go("Whole model", "crumb", subtree="")
        if len(trail) > _CRUMBS_SHOWN:
            st.text("› …")
        for node in trail[-_CRUMBS_SHOWN:-1]:
            st.text("›")
            go(study.node(node).title, f"crumb:{node}", subtree=node)
        st.text(f"› {study.node(part).title}")
