"""How can it go wrong?"""

import streamlit as st

from engine.render.diagrams.look import Look
from engine.render.diagrams.model import draw_model
from engine.study.keys import Selection
from pages.ui import session
from pages.ui.canvas import canvas
from pages.ui.frame import finish, guarded, offer_sample, page
from pages.views.trees import observations, what_if
from pages.views.trees.panel import panel
from pages.views.trees.results import headline, lit_by_choice, tree_tabs
from pages.views.trees.toolbar import EVENT_TREE_ONLY, go, new_model_form, toolbar

HEIGHT = 500
GAPS_LISTED = 12


with page("Trees", edits_models=True) as view:
    if not view.study.trees:
        st.info("This study has no tree yet. Name the event that you want to prevent, and build from there.")
        new_model_form()
        offer_sample()
        finish()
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
        for position, gap in enumerate(gaps[:GAPS_LISTED]):
            space, owner = gap.element or model.key
            target = {"model": owner} if space == "model" and owner != model.id else {}
            go(str(gap), f"gap:{position}", selected=gap.part or Selection(space, owner), **target)
        if gaps[GAPS_LISTED:]:
            st.caption(f"{len(gaps) - GAPS_LISTED} more will be listed as these are done.")
        if posterior:
            observations.posterior_table(shown, model, posterior)
    tree_tabs(view.study, shown, model)
