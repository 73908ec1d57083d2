"""Which alternative, and would the choice survive our uncertainty?"""

import streamlit as st

from engine.decisions.counting import Counting, stand_ins
from engine.decisions.decision import Decision
from engine.decisions.kept import decided, funded, within_its_budget
from engine.models.compiled import CompiledStudy
from engine.render.charts.decisions import MOST_BARS, build_totals
from engine.render.text.verdict import funding, verdict
from engine.study.schema import Study
from pages.ui.frame import finish, guarded, offer_sample, page, pick_measure
from pages.ui.pictures import chart
from pages.ui.simulation import plan_fields, showing_progress
from pages.ui.words import answer, open_tab
from pages.ui.working import go_on_after_all
from pages.views.decisions import editor, results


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


def ask_for_every_set() -> None:
    go_on_after_all()
    st.session_state["try_every_set"] = True


with page("Loss comparison") as view:
    if not view.study.models:
        offer_sample("There is nothing to compare yet. Build a model first, then add alternatives to it here.")
        finish()
    choice, lead, details, settings = (st.container() for _ in range(4))
    decision = None
    with lead, guarded():
        decision = decision_on(view.study)
        portfolio = within_its_budget(decision)
        answer(funding(portfolio) if portfolio else verdict(decision))
        if portfolio and portfolio.gave_up:
            hint = "It can take many minutes. Any other click stops it."
            st.button("Try every set", help=hint, on_click=ask_for_every_set)
            if st.session_state.pop("try_every_set", False):
                funded(decision, portfolio.budget, patient=True)
                st.rerun()
        if decision.contenders[1:]:
            chart(build_totals(decision, portfolio))
        if decision.ranking[MOST_BARS:]:
            st.caption(f"The best {MOST_BARS} of {len(decision.ranking)} are drawn. Figures has them all.")
    with details, open_tab([*editor.VIEWS, *results.VIEWS], "decision_view") as name, guarded():
        if name in editor.VIEWS:
            editor.VIEWS[name](view.study)
        elif decision:
            results.VIEWS[name](decision)
