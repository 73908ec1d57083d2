"""The editor for whatever is selected in the diagram."""

import streamlit as st

from engine.edits import trees as tree_edits
from engine.study.bow_ties import BowTie
from engine.study.fault_trees import Gate
from engine.study.keys import Selection
from engine.study.records import Model
from engine.study.schema import Study
from pages.ui import session
from pages.ui.element_fields import element_text
from pages.ui.fields import action

from . import bow_tie_panel
from .node_panel import node_panel


def panel(study: Study, model: Model, selected: Selection) -> None:
    kind, name = selected
    steps = model.steps() if isinstance(model, BowTie) else ()
    step = next((step for step in steps if selected in (step.key("branch"), step.key("end"))), None)
    if kind == "node" and ("node", name) in study.index.elements:
        node, folds = study.node(name), session.tab().folds
        if isinstance(node, Gate):
            with st.container(horizontal=True):
                st.button("Drill down", type="tertiary", on_click=st.session_state.update, args=({"subtree": name},))
                for label, expanded in (("Expand", True), ("Collapse", False)):
                    st.button(label, type="tertiary", on_click=folds.update, args=({name: expanded},))
        node_panel(study, node)
    elif isinstance(model, BowTie) and kind == "barrier" and any(barrier.id == name for barrier in model.barriers):
        bow_tie_panel.barrier_panel(study, model, model.barrier(name))
    elif isinstance(model, BowTie) and kind == "end" and step and not step.branch.branches:
        bow_tie_panel.end_panel(study, model, step)
    elif isinstance(model, BowTie) and step and step.barrier:
        bow_tie_panel.branch_panel(study, model, step, step.barrier)
    elif kind == "group":
        st.info("Its factors are under Common cause, below the diagram.")
    else:
        element_text("Model name", model, "name")
        if isinstance(model, BowTie):
            bow_tie_panel.bow_tie_fields(study, model)
        action("Delete model", session.on(model, tree_edits.delete), f'Deleted "{model.title}"', "delete_model")
