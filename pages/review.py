"""The meeting: the findings step by step, the room's questions, and the papers to leave with."""

import streamlit as st

from engine.analysis.monte_carlo import Plan
from engine.render.briefing import DECISION, SUMMARY, briefing_on
from engine.render.text.lead import Lead
from pages.ui.checks import mark_open_checks
from pages.ui.errors import guarded
from pages.ui.exceedance import exceedance_view
from pages.ui.frame import finish, offer_sample, page
from pages.ui.lead import lead
from pages.ui.simulation import showing_progress
from pages.views.review import controls, what_if
from pages.views.review.changes import changes_view
from pages.views.review.papers import papers_view
from pages.views.review.record import record_view
from pages.views.review.sources import sources_view
from pages.views.review.steps import show_step

with page("Review") as view:
    if not view.study.models:
        lead(Lead("There is nothing to review yet"), compact=True)
        offer_sample("Build a model first.")
        record_view(view.study, None)
        papers_view(view.study, Plan(), None)
        finish()
    measure, step, question = controls.choices(view)
    saved = briefing_on(view.study, Plan(), measure.id, view.alternative)
    if question == controls.CHANGED:
        changes_view(saved)
    elif question == controls.RECORD:
        record_view(view.study, saved)
    elif question == controls.PAPERS:
        papers_view(view.study, saved.plan, measure.id)
    elif question == controls.EXCEEDING:
        shown = what_if.tried(saved)
        with showing_progress() as progress:
            run = shown.simulation(progress)
        exceedance_view(shown.shown, run)
    else:
        shown = what_if.tried(saved)
        main, side = st.columns([5, 3]) if question else (st.container(), st.container())
        with side, guarded():
            if question == controls.WHAT_IF:
                what_if.what_if_view(saved, shown)
            elif question:
                sources_view(saved)
        with main, guarded():
            show_step(shown, step, is_narrow=bool(question))
            mark_open_checks(view.study, None if step in (SUMMARY, DECISION) else measure.model)
