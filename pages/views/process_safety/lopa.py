"""A LOPA scenario: its gap, its staircase, and its editor."""

import streamlit as st

from engine.analysis.monte_carlo import Plan
from engine.decisions.comparison import under_each
from engine.decisions.targets import prospects
from engine.edits import lopa as lopa_edits
from engine.models.lopa import CompiledScenario
from engine.render.charts.process_safety import build_staircase
from engine.render.text.process_safety import cause_rows, credit_rows, prospect_rows, row_outcomes, scenario_sentence
from engine.sheets.base import Column
from engine.sheets.lopa import Lopa
from engine.study.lopa import Cause, Layer, Scenario
from engine.study.schema import Study
from pages.ui.element_fields import source_field
from pages.ui.frame import View, guarded
from pages.ui.models import pick_model
from pages.ui.pictures import chart
from pages.ui.sheet import sheet
from pages.ui.words import answer, folded, literal, open_tab, table, warn

_PLAN = Plan()
_OUTCOME = Column("outcome", "Credited, or mitigated", 220, readonly=True)


def lopa_view(view: View) -> None:
    scenario = pick_model(view, Scenario, "LOPA scenario", "Fire at the tank", lopa_edits.add_scenario, "storage_tank")
    if scenario is None:
        return
    outcomes, solved = {}, False
    with st.container(), guarded():
        outcomes = row_outcomes(view.compiled, scenario.id)
        if gaps := view.compiled.gaps(scenario.id):
            answer(f"No result yet. {gaps[0]}")
        else:
            answer(scenario_sentence(view.compiled, scenario, _PLAN))
            solved = True
    sheet(Lopa(view.study, scenario.id), {_OUTCOME: outcomes}, focus=st.session_state.get("lopa_focus", ""))
    with st.container(), guarded():
        if solved:
            _results(view, scenario)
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
            table(cause_rows(model, values), name="causes")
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
