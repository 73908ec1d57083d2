"""How can it go wrong?"""

import streamlit as st

from engine.edits import trees as tree_edits
from engine.models.compiled import CompiledStudy
from engine.models.estimates import estimates
from engine.render.diagram import draw_model
from engine.render.look import Look
from engine.render.summary import estimate_words
from engine.study.bow_ties import BowTie
from engine.study.fault_trees import Gate
from engine.study.records import Model
from engine.study.schema import Study
from pages.ui import bow_tie_panel, observations, session, what_if
from pages.ui.canvas import canvas
from pages.ui.element_fields import element_text
from pages.ui.fields import action
from pages.ui.frame import guarded, offer_sample, page
from pages.ui.node_panel import node_panel
from pages.ui.tree_results import lit_by_choice, tree_tabs
from pages.ui.tree_toolbar import EVENT_TREE_ONLY, go, new_model_form, toolbar
from pages.ui.words import answer, warn

HEIGHT = 500
GAPS_LISTED = 12


def panel(study: Study, model: Model, selected: str) -> None:
    kind, _, name = selected.partition(":")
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


def headline(shown: CompiledStudy, baseline: CompiledStudy | None, model: Model) -> None:
    if gaps := shown.gaps(model.id):
        answer(f"No result yet: {len(gaps)} {'thing is' if len(gaps) == 1 else 'things are'} missing, listed below.")
        return
    results = []
    for found in estimates(shown, [measure for measure in shown.models[model.id].measures if measure.headline][:3]):
        measure = found.measure
        results.append(f"{measure.name}: {estimate_words(found)}")
        if baseline and not baseline.gaps(model.id):
            results[-1] += f" (was {estimate_words(*estimates(baseline, [measure])).removesuffix(f' {measure.unit}')})"
    answer("; ".join(results) + (". Click anything to edit it." if not st.session_state.get("selected") else ""))


with page("Trees") as view:
    if not view.study.trees:
        st.info("This study has no tree yet. Name the event that you want to prevent, and build from there.")
        new_model_form()
        offer_sample()
        st.stop()
    model, part = toolbar(view)
    shown = what_if.tried(view)
    baseline = view.compiled if shown is not view.compiled else None
    gaps, selected = shown.gaps(model.id), st.session_state.get("selected")
    with st.container():
        lead, switch = st.columns([4, 1], vertical_alignment="center")
        hint = "The share of the result that would go if nothing at or below a box could occur."
        coloured = switch.toggle("Colour by risk", key="coloured", persist_state="session", help=hint)
        what_if.banner(view)
        posterior = observations.updated(shown, model)
    picture, side = st.columns([7, 3] if selected else [1000, 1], gap="small" if selected else None)
    # The editor comes first, so that a model that cannot be computed can still be mended.
    if selected:
        with side, st.container(height=HEIGHT):
            panel(view.study, model, selected)
            go("Close", "close", selected=None)
    with lead, guarded():
        headline(shown, baseline, model)
    with picture, guarded():
        colour_by = shown.models[model.id].measures[0].id if coloured and not gaps else None
        look = Look(session.tab().folds, colour_by, *lit_by_choice(shown, model, selected), baseline, posterior)
        whole = part in ("", EVENT_TREE_ONLY)
        drawing = draw_model(shown, model.id, None if whole else part, part != EVENT_TREE_ONLY, look)
        st.session_state["drawn"] = {vertex.node for vertex in drawing.graph}
        canvas(drawing, f"{session.tab().head.study_id}:{model.id}:{part}", HEIGHT, selected, editable=True)
    with st.container(), guarded():
        if view.alternative:
            st.caption("The diagram shows the alternative chosen in the sidebar. Edits change the baseline.")
        for position, gap in enumerate(gaps[:GAPS_LISTED]):
            space, owner = gap.element or model.key
            target = {"model": owner} if space == "model" and owner != model.id else {}
            go(str(gap), f"gap:{position}", selected=gap.part or f"{space}:{owner}", **target)
        if gaps[GAPS_LISTED:]:
            st.caption(f"{len(gaps) - GAPS_LISTED} more will be listed as these are done.")
        found = [] if gaps else estimates(shown, shown.models[model.id].measures[:1])
        warn(
            shown.warnings([model.id])
            if found and found[0].solved
            else [one.warning for one in found if one.value is None]
        )
        if posterior:
            observations.posterior_table(shown, model, posterior)
    tree_tabs(view.study, shown, model)
