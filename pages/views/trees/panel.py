"""The editor for whatever is selected in the diagram."""

import streamlit as st

from engine.edits import trees as tree_edits
from engine.models.compiled import CompiledStudy
from engine.study.bow_ties import BowTie, Step
from engine.study.fault_trees import FaultTree
from engine.study.keys import Selection
from engine.study.planned import whole_path
from engine.study.records import Model
from engine.study.schema import Study
from pages.ui import session
from pages.ui.element_fields import element_text, field_key, setting
from pages.ui.fields import action, choice_field

from . import bow_tie_panel
from .care_panel import care_fields
from .node_panel import node_panel


def _step(model: BowTie, drawn: Model, selected: Selection) -> Step | None:
    if selected.kind == "outcome":
        return next((step for step in model.steps() if step.branch.end == selected.name), None)
    if selected.kind not in ("branch", "end") or not isinstance(drawn, BowTie):
        return None
    path = next((step.path for step in drawn.steps() if selected in (step.key("branch"), step.key("end"))), None)
    whole = None if path is None else whole_path(model, drawn, path, selected.kind == "end")
    return next((step for step in model.steps() if step.path == whole), None)


def _availability_field(tree: FaultTree) -> None:
    options = {"": "Only its top event", "yes": "Availability, time down and outages too"}
    key, store = field_key(tree, "gives_availability"), setting(tree, "gives_availability")
    choice_field("It gives", "yes" * tree.gives_availability, options, key, lambda chosen: store(bool(chosen)))


def panel(study: Study, shown: CompiledStudy, model: Model, selected: Selection) -> None:
    kind, name = selected
    barriers = {barrier.id: barrier for barrier in model.barriers} if isinstance(model, BowTie) else {}
    step = _step(model, shown.models[model.id].model, selected) if isinstance(model, BowTie) else None
    node = {"node": name, "threat": name, "top": getattr(model, "initiator", "")}.get(kind, "")
    if kind == "guard" and ("node", selected.pair[1]) in study.index.elements:
        node_panel(study, study.node(selected.pair[1]), lambda: care_fields(study, ("node", selected.pair[1])))
    elif ("node", node) in study.index.elements:
        node_panel(study, study.node(node))
    elif isinstance(model, BowTie) and kind in ("barrier", "step"):
        if barrier := barriers.get(selected.pair[0] if kind == "step" else name):
            bow_tie_panel.barrier_panel(study, model, barrier)
    elif isinstance(model, BowTie) and kind != "branch" and step and not step.branch.branches:
        bow_tie_panel.end_panel(study, model, step)
    elif isinstance(model, BowTie) and step and step.barrier:
        bow_tie_panel.branch_panel(study, model, step, step.barrier)
    elif kind == "group":
        st.info("Its factors are under Common cause, below the diagram.")
    else:
        element_text("Model name", model, "name")
        if isinstance(model, BowTie):
            element_text("Hazard", model, "hazard")
            bow_tie_panel.bow_tie_fields(study, model)
        with st.expander("Notes and removal"):
            if isinstance(model, FaultTree):
                _availability_field(model)
            element_text("Notes", model, "notes", long=True)
            action("Delete model", session.on(model, tree_edits.delete), f'Deleted "{model.title}"', "delete_model")
