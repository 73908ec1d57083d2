"""How can it go wrong?"""

import streamlit as st

from engine.formats.numbers import format_quantity
from engine.render.diagram import draw_model
from engine.study import bow_tie_edits, tree_edits
from engine.study.alternatives import Alternative
from engine.study.bow_ties import BowTie
from engine.study.fault_trees import Gate
from engine.study.records import Model
from engine.study.schema import Study
from pages.ui import bow_tie_panel, session
from pages.ui.canvas import canvas
from pages.ui.element_fields import element_text
from pages.ui.fields import action, ask, pick
from pages.ui.frame import View, guarded, offer_sample, page
from pages.ui.node_panel import node_panel
from pages.ui.tree_results import tree_results
from pages.ui.words import answer, literal, warn

HEIGHT = 500
GAPS_LISTED = 12


def new_model_form() -> None:
    kind = st.radio("Kind of model", ["Bow-tie", "Fault tree", "Event tree"], horizontal=True)

    def add(study: Study, name: str) -> Study:
        if kind == "Fault tree":
            study = tree_edits.add_fault_tree(study, name)
        else:
            study = bow_tie_edits.add_bow_tie(study, name, with_causes=kind == "Bow-tie")
        top = study.index.needs[study.models[-1].key][0][1]
        st.session_state.update(model=study.models[-1].id, selected=f"node:{top}", subtree="")
        return study

    ask("Create", {"The unwanted event": "Loss of containment"}, "new_model", add, "Added the model")


def select(key: str | None, label: str, widget_key: str) -> None:
    st.button(literal(label), key=widget_key, on_click=st.session_state.update, args=({"selected": key},))


def panel(study: Study, model: Model, selected: str) -> None:
    kind, _, name = selected.partition(":")
    steps = {".".join(map(str, step.path)): step for step in model.steps()} if isinstance(model, BowTie) else {}
    step = steps.get(name) if kind in ("branch", "end") else None
    if kind == "node" and ("node", name) in study.index.elements:
        node = study.node(name)
        node_panel(study, node)
        if isinstance(node, Gate):
            st.button("Show only this branch", on_click=st.session_state.update, args=({"subtree": node.id},))
    elif isinstance(model, BowTie) and kind == "barrier" and any(barrier.id == name for barrier in model.barriers):
        bow_tie_panel.barrier_panel(study, model, model.barrier(name))
    elif isinstance(model, BowTie) and kind == "end" and step and not step.branch.branches:
        bow_tie_panel.end_panel(study, model, step)
    elif isinstance(model, BowTie) and step and step.barrier:
        bow_tie_panel.branch_panel(study, model, step, step.barrier)
    else:
        element_text("Model name", model, "name")
        if isinstance(model, BowTie):
            bow_tie_panel.bow_tie_fields(study, model)
        action("Delete model", session.on(model, tree_edits.delete), f'Deleted "{model.title}"', "delete_model")


def toolbar(view: View) -> tuple[Model, str]:
    """The model to show, and which part of it: "" for all, "/" for its event tree, or a gate's id."""
    study = view.study
    with st.container(horizontal=True, vertical_alignment="center"):
        model_id = pick("Model", {model.id: model.title for model in study.models}, "model", hidden_label=True)
        swaps = study.find(Alternative, view.alternative).swaps if view.alternative else ()
        model = study.find(Model, next((swap.replacement for swap in swaps if swap.model == model_id), model_id))
        below = (study.index.elements[key] for key in reversed(study.index.below([model.key])))
        parts = {"": "Whole model"} | ({"/": "Event tree only"} if isinstance(model, BowTie) else {})
        parts |= {gate.id: f"Fault tree: {gate.title}" for gate in below if isinstance(gate, Gate)}
        part = pick("Show", parts, "subtree", hidden_label=True)
        select("model:", "Add barrier, settings" if isinstance(model, BowTie) else "Model settings", "settings")
        with st.popover("New model", key=f"new_model:{len(study.models)}"):
            new_model_form()
    if model.id != model_id:
        st.info(literal(f'The alternative shown uses "{model.title}" in place of this model.'))
    return model, part


def headline(view: View, model: Model) -> None:
    if gaps := view.compiled.gaps(model.id):
        answer(f"No result yet: {len(gaps)} {'thing is' if len(gaps) == 1 else 'things are'} missing, listed below.")
        return
    measures = [measure for measure in view.compiled.models[model.id].measures if measure.headline][:3]
    values = view.compiled.values(*(measure.id for measure in measures))
    results = "; ".join(f"{measure.name}: {format_quantity(values[measure.id], measure.unit)}" for measure in measures)
    answer(f"{results}. Click anything in the diagram to edit it.")


with page("Trees") as view:
    if not view.study.models:
        st.info("This study has no model yet. Name the event that you want to prevent, and build from there.")
        new_model_form()
        offer_sample()
        st.stop()
    model, part = toolbar(view)
    lead = st.container()
    selected = st.session_state.get("selected")
    picture, side = st.columns([7, 3] if selected else [1000, 1], gap="small" if selected else None)
    # The editor comes first, so that a model that cannot be computed can still be mended.
    if selected:
        with side, st.container(height=HEIGHT):
            panel(view.study, model, selected)
            select(None, "Close", "close")
    with lead, guarded():
        headline(view, model)
    with picture, guarded():
        drawing = draw_model(view.compiled, model.id, None if part in ("", "/") else part, causes=part != "/")
        canvas(drawing, f"{session.tab().head.study_id}:{model.id}:{part}", HEIGHT, selected, editable=True)
    if view.alternative:
        st.caption("The diagram shows the alternative chosen in the sidebar. Edits change the baseline.")
    gaps = view.compiled.gaps(model.id)
    for position, gap in enumerate(gaps[:GAPS_LISTED]):
        select(":".join(gap.element or ()), str(gap), f"gap:{position}")
    if not gaps:
        warn(view.compiled.warnings([model.id]))
        tree_results(view.compiled, model.id)
