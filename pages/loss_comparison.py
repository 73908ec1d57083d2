"""Which alternative, and would the choice survive our uncertainty?"""

import streamlit as st

from engine.decisions.comparison import compare
from engine.decisions.decision import Decision
from engine.models.compiled import CompiledStudy
from engine.render.text.verdict import verdict
from engine.study.schema import Study
from pages.ui.frame import finish, guarded, offer_sample, page, pick_measure
from pages.ui.simulation import current_result, plan_fields
from pages.ui.words import answer, open_tab
from pages.views.decisions.alternative_editor import alternative_editor
from pages.views.decisions.results import VIEWS


def show_comparison(study: Study) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        measure = pick_measure(CompiledStudy(study))
        plan, clicked = plan_fields()
    simulated = None
    with st.container(), guarded():
        simulated = current_result(
            "comparison", study, measure.id, plan, clicked, lambda tell: compare(study, measure.id, plan, tell)
        )
    decision = Decision(study, simulated or compare(study, measure.id))
    with st.container():
        answer(verdict(decision))
    with open_tab(list(VIEWS), "decision_view") as name:
        VIEWS[name](decision)


with page("Loss comparison") as view:
    if not view.study.models:
        offer_sample("There is nothing to compare yet. Build a model first, then add alternatives to it here.")
        finish()
    with st.container(), guarded():
        if view.study.alternatives:
            show_comparison(view.study)
        else:
            st.info("Add an alternative below, and say which inputs it would change.")
            matrix = st.expander("Risk matrix", key="lone_matrix", on_change="rerun")
            if matrix.open:
                with matrix:
                    measure = pick_measure(CompiledStudy(view.study))
                    VIEWS["Risk matrix"](Decision(view.study, compare(view.study, measure.id)))
    st.header("Edit alternatives", anchor=False)
    alternative_editor(view.study)
