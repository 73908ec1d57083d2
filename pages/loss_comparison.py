"""Which alternative, and would the choice survive our uncertainty?"""

import streamlit as st

from engine.decisions.counting import Counting, stand_ins
from engine.decisions.decision import Decision
from engine.decisions.kept import decided
from engine.models.compiled import CompiledStudy
from engine.render.text.choice import NO_CHOICE, choice_lead
from engine.render.text.verdict import verdict
from engine.study.schema import Study
from pages.ui.errors import guarded
from pages.ui.frame import finish, offer_sample, page, pick_measure
from pages.ui.lead import lead, notes
from pages.ui.simulation import plan_fields, showing_progress
from pages.ui.words import open_tab
from pages.views.decisions import editor, results

TABS = "Answer", "Alternatives", "How sure", "Over time", "Budget"


def decision_on(study: Study) -> Decision:
    """Its settings are drawn last, but needed first."""
    compiled = CompiledStudy(study)
    with settings, st.expander("Trials and sampling"):
        plan = plan_fields("latin_hypercube")
    risk = None
    if not Counting(compiled, stand_ins(study)).counts and len(compiled.measures) > 1:
        with choice:
            risk = pick_measure(compiled).id
    with showing_progress(lambda: verdict(Decision(study, None, risk)).words) as progress:
        return decided(study, plan, risk, progress)


with page("Loss comparison", "Which option is worth its cost?") as view:
    if not view.study.models:
        offer_sample("There is nothing to compare yet. Build a model first, then add alternatives to it here.")
        finish()
    choice, details, settings = st.container(width=520), st.container(), st.container()
    decision, found = None, NO_CHOICE
    with choice, guarded():
        decision = decision_on(view.study)
        found = choice_lead(decision)
    lead(found)
    if not view.study.alternatives:
        st.session_state.setdefault("decision_view", "Alternatives")
    with details, open_tab(list(TABS), "decision_view") as name:
        # Where there are inputs, the notes follow them, so that nothing moves under the pointer.
        if name == "Answer":
            notes(found)
        with guarded():
            if name == "Alternatives":
                editor.alternatives_view(view.study)
            elif decision:
                results.VIEWS[name](decision)
        if name != "Answer":
            notes(found)
