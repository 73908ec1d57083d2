"""How can it go wrong?"""

from dataclasses import replace

import streamlit as st

from engine.render.diagrams.look import BESIDE_PANEL, SCREEN, Look
from engine.render.diagrams.model import BARRIERS, LOGIC, draw_model
from engine.render.text.model_leads import tree_lead
from engine.sheets.diagram import Diagram
from engine.study.bow_ties import BowTie
from engine.study.keys import Selection
from pages.ui import session
from pages.ui.canvas import canvas, folds, selection
from pages.ui.errors import guarded
from pages.ui.frame import finish, offer_sample, page
from pages.ui.lead import lead
from pages.ui.words import warn
from pages.views.trees import observations, what_if
from pages.views.trees.panel import panel
from pages.views.trees.results import lit_by_choice, tree_tabs
from pages.views.trees.toolbar import go, new_model_form, toolbar

HEIGHT, PANEL_WIDTH = 520, 240
GAPS_LISTED = 12


with page("Trees", "How can it go wrong?", edits_models=True) as view:
    if not view.study.trees:
        st.info("This study has no tree yet. Name the event that you want to prevent, and build from there.")
        new_model_form()
        offer_sample()
        finish()
    model, part, coloured = toolbar(view)
    shown = what_if.tried(view)
    baseline = view.compiled if shown is not view.compiled else None
    gaps, selected = shown.gaps(model.id), selection()
    with st.container():
        what_if.banner(view)
        posterior = observations.updated(shown, model)
    trouble, warnings = st.container(), tuple[str, ...]()
    with st.container(horizontal=True, gap="xsmall", wrap=False):
        picture = st.container()
        # The editor comes first, so that a model that cannot be computed can still be mended.
        if selected:
            with st.container(width=PANEL_WIDTH, height=HEIGHT + 30, key="panel", gap="xsmall"), guarded():
                go("Close", "close", selected=None)
                panel(view.study, shown, model, selected)
    with trouble, guarded():
        lead(found := tree_lead(shown, baseline, model), compact=True)
        warnings = found.warnings
    with picture, guarded():
        colour_by = shown.models[model.id].measures[0].id if coloured and not gaps else None
        lit_nodes, lit_paths = lit_by_choice(shown, model, selected)
        look = Look(folds(), colour_by, lit_nodes, lit_paths, baseline, posterior, BESIDE_PANEL if selected else SCREEN)
        look = replace(look, fills_room=True)
        if isinstance(model, BowTie) and part == BARRIERS and (lit_nodes or colour_by or posterior):
            part = LOGIC
        drawing = draw_model(shown, model.id, part, look)
        st.session_state["drawn"] = {vertex.node for vertex in drawing.graph}
        canvas(
            drawing, model.id, f"{session.tab().head.study_id}:{model.id}:{part}", HEIGHT, Diagram(view.study, model.id)
        )
    with st.container(), guarded():
        # Under the diagram, so that it does not move while it is edited.
        warn(warnings)
        for position, gap in enumerate(gaps[:GAPS_LISTED]):
            space, owner = gap.element or model.key
            target = {"model": owner} if space == "model" and owner != model.id else {}
            go(str(gap), f"gap:{position}", selected=gap.part or Selection(space, owner), **target)
        if gaps[GAPS_LISTED:]:
            st.caption(f"{len(gaps) - GAPS_LISTED} more will be listed as these are done.")
        if posterior:
            observations.posterior_table(shown, model, posterior)
    tree_tabs(view, shown, model)
