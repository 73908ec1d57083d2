"""One screen for the meeting, and the report."""

import streamlit as st

from engine.decisions.decision import Decision
from engine.models.compiled import CompiledStudy
from engine.render.text.verdict import verdict
from engine.study.alternatives import Alternative
from pages.ui.fields import pick_buttons
from pages.ui.frame import finish, guarded, offer_sample, page, pick_measure
from pages.ui.pictures import show_picture
from pages.ui.words import answer, literal
from pages.views.review import record as review_record
from pages.views.review import sliders as review_sliders
from pages.views.review.headline import PLAN, headline, matrix_place

with page("Review") as view:
    if not view.study.models:
        offer_sample("There is nothing to review yet. Build a model first.")
        finish()
    lead = st.container()
    with st.container(horizontal=True, vertical_alignment="center"):
        if view.study.alternatives:
            options = {one.id: one.title for one in view.study.alternatives}
            same = next((one.id for one in view.study.alternatives if one.stands_for_baseline), None)
            pick_buttons("Alternative", options if same else {"": "Baseline"} | options, "alternative", same or "")
        with st.popover("Result"):
            measure = pick_measure(view.compiled)
        review_sliders.reset_button(view.study, measure)
    solved, words = False, ""
    tried = review_sliders.tried(view.study, measure)
    cautions = st.container()
    picture, numbers = st.columns([5, 2])
    with numbers, guarded():
        shown = CompiledStudy(tried).under(view.alternative)
        # An alternative is set against the baseline under the same sliders; the baseline against its saved self.
        differs = view.alternative and not view.study.find(Alternative, view.alternative).changes_nothing
        solved = headline(tried if differs else view.study, shown, shown.measure(measure.id), cautions)
        if solved:
            matrix_place(shown, shown.measure(measure.id))
    with picture, guarded():
        show_picture(CompiledStudy(tried.under(view.alternative)), measure.model, 330)
    with lead, guarded():
        if view.study.question:
            st.subheader(literal(view.study.question), anchor=False)
        if solved and tried.alternatives:
            decision = Decision(tried, PLAN)
            finding = verdict(decision)
            words, lead_in = str(finding), "With the sliders as they are: " if tried != view.study else ""
            answer(finding._replace(words=lead_in + finding.words))
    with st.container(), guarded():
        if solved:
            review_sliders.sliders(view, measure, tried)
    review_record.record(view, words if tried == view.study else None, PLAN)
