"""A LOPA scenario: its gap, its staircase, and its editor."""

import streamlit as st

from engine.analysis.monte_carlo import Plan
from engine.decisions.comparison import under_each
from engine.decisions.targets import prospects
from engine.edits import lopa as lopa_edits
from engine.models.lopa import CompiledScenario
from engine.render.charts.process_safety import build_staircase
from engine.render.text.model_leads import SCENARIO_FIGURES, scenario_lead
from engine.render.text.process_safety import cause_rows, credit_rows, prospect_rows, row_outcomes
from engine.sheets.base import Column
from engine.sheets.lopa import Lopa
from engine.study.lopa import Cause, Layer, Scenario
from engine.study.schema import Study
from pages.ui.element_fields import source_field
from pages.ui.errors import guarded
from pages.ui.frame import View
from pages.ui.lead import lead, notes
from pages.ui.models import has_result, pick_model, show_gaps
from pages.ui.pictures import chart
from pages.ui.sheet import sheet
from pages.ui.words import folded, literal, open_tab, table, warn

_PLAN = Plan()
_OUTCOME = Column("outcome", "What it comes to", 220, readonly=True)


def lopa_view(view: View) -> None:
    scenario = pick_model(view, Scenario, "LOPA scenario", "Fire at the tank", lopa_edits.add_scenario, "storage_tank")
    if scenario is None:
        return
    outcomes, found = {}, None
    with st.container(), guarded():
        outcomes = row_outcomes(view.compiled, scenario.id)
        if has_result(view, scenario, SCENARIO_FIGURES):
            lead(found := scenario_lead(view.compiled, scenario, _PLAN))
    sheet(Lopa(view.study, scenario.id), {_OUTCOME: outcomes}, focus=st.session_state.get("lopa_focus", ""))
    show_gaps(view, scenario)
    with st.container(), guarded():
        if found:
            notes(found)
            _results(view, scenario)
    st.caption(
        "A LOPA (layers of protection analysis) multiplies how often each cause arises by the chance that each "
        "independent layer fails (its PFD), and holds the sum against a target."
    )
    with folded("Take a number from a model's result", "lopa_sources") as is_open:
        if is_open:
            _sources(view.study, scenario)


def _results(view: View, scenario: Scenario) -> None:
    model, values = view.compiled.models[scenario.id], view.compiled.best_values(scenario.id)
    assert isinstance(model, CompiledScenario)
    with open_tab(["Layer by layer", "Causes and credit", "Alternatives and uncertainty"], "lopa_results") as name:
        if name == "Layer by layer":
            chart(build_staircase(model, values))
            if idle := {credit.layer.title for credit in model.credits if credit.withheld and not credit.dependent}:
                st.caption(literal(f"Listed without credit: {'; '.join(sorted(idle))}."))
        elif name == "Causes and credit":
            table(cause_rows(view.compiled, model), name="causes")
            table(credit_rows(model, values), name="credit")
        else:
            found = prospects(view.study, scenario, _PLAN)
            table(prospect_rows(found), name="prospects")
            warn(under_each((one.alternative, one.run.warnings) for one in found))
            st.caption(f"Frequencies are per year. Monte Carlo: {_PLAN.samples:,} trials, random start {_PLAN.seed}.")


def _sources(study: Study, scenario: Scenario) -> None:
    causes = study.each(Cause, scenario.causes)
    layers = study.each(Layer, dict.fromkeys(name for cause in causes for name in cause.layers))
    elements: list[Cause | Layer] = [*causes, *layers]
    for element in elements:
        st.markdown(f"**{literal(element.title)}**")
        source_field(study, element, "frequency" if isinstance(element, Cause) else "pfd")
