"""A LOPA scenario: its gap, its staircase, and its editor."""

from typing import Any

import streamlit as st

from engine.analysis.monte_carlo import Plan
from engine.decisions.comparison import under_each
from engine.decisions.targets import prospects
from engine.edits import lopa as lopa_edits
from engine.formats.numbers import parse_typed
from engine.models.base import CompiledModel
from engine.models.lopa import CompiledScenario
from engine.render.charts.process_safety import build_staircase
from engine.render.text.process_safety import cause_rows, credit_rows, credited_words, prospect_rows, scenario_sentence
from engine.study.lopa import Cause, Layer, Modifier, Scenario
from engine.study.schema import Study
from pages.ui.element_fields import element_equipment, element_text, members_field, number_fields, removal, source_field
from pages.ui.fields import ask
from pages.ui.frame import View, guarded
from pages.ui.grid import element_grid
from pages.ui.models import has_result, pick_model
from pages.ui.pictures import chart
from pages.ui.words import answer, literal, open_tab, table, warn

_PLAN = Plan()
_LAYER_COLUMNS = {
    "name": None,
    "pfd": "Probability of failure on demand. Leave it empty to list the safeguard without credit.",
    "equipment": "Tags, with semicolons between. A layer that shares one with a cause or another layer gets no credit.",
    "credited": 'Choose "no" to list it without credit.',
}


def lopa_view(view: View) -> None:
    scenario = pick_model(view, Scenario, "LOPA scenario", "Fire at the tank", lopa_edits.add_scenario, "storage_tank")
    if scenario is None:
        return
    with st.container(), guarded():
        if has_result(view, scenario):
            _results(view, scenario)
    study = view.study
    number_fields(study, scenario, ["tolerable"])
    _causes(study, scenario)
    _layers(study, scenario, view.compiled.models[scenario.id])
    st.subheader("Conditional modifiers", anchor=False, help="They apply to all causes: ignition, people present.")
    _modifiers(study, scenario, scenario.modifiers, "modifier", "It ignites")


def _results(view: View, scenario: Scenario) -> None:
    model, values = view.compiled.models[scenario.id], view.compiled.best_values(scenario.id)
    assert isinstance(model, CompiledScenario)
    answer(scenario_sentence(view.compiled, scenario, _PLAN))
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
            st.caption(f"Frequencies are per year. Monte Carlo: {_PLAN.samples:,} trials, seed {_PLAN.seed}.")


def _causes(study: Study, scenario: Scenario) -> None:
    st.subheader("Causes", anchor=False, help="Their mitigated frequencies are added up.")
    causes = study.each(Cause, scenario.causes)
    for cause in causes:
        with st.container(border=True):
            name, frequency, equipment = st.columns([3, 2, 2])
            with name:
                element_text("Cause", cause, "name")
            with frequency:
                number_fields(study, cause, ["frequency"])
            with equipment:
                element_equipment("Equipment involved", cause)
            members_field("Layers against it", cause, "layers", study.layers)
            with st.expander(f"Enabling conditions ({len(cause.conditions)}), or a frequency from a model"):
                _modifiers(study, cause, cause.conditions, "enabling condition", "A truck is unloading")
                source_field(study, cause, "frequency")
    ask(
        "Add cause",
        {"New cause": "Level control LIC-1 fails", "Times a year": "0.1"},
        "new_cause",
        lambda now, name, times: lopa_edits.add_cause(
            now, now.find(Scenario, scenario.id), name, parse_typed(times, "Times a year")
        ),
        "Added the cause",
        in_a_row=True,
    )
    removal("Delete a cause", causes)


def _layers(study: Study, scenario: Scenario, shown: CompiledModel[Any]) -> None:
    st.subheader("Protection layers", anchor=False, help="A layer is shared: changing it changes every scenario.")
    layers = study.each(
        Layer, dict.fromkeys(name for cause in study.each(Cause, scenario.causes) for name in cause.layers)
    )
    credited = [credited_words(shown, layer.id) if isinstance(shown, CompiledScenario) else "" for layer in layers]
    element_grid(study, f"layers:{scenario.id}", layers, _LAYER_COLUMNS, {"Credited": credited})
    if scenario.causes:
        ask(
            "Add layer",
            {"New layer": "Relief valve RV-1", "Its PFD": "0.01"},
            "new_layer",
            lambda now, name, pfd: lopa_edits.add_layer(now, scenario.causes, name, parse_typed(pfd, "Its PFD")),
            "Added the layer",
            in_a_row=True,
        )
    if layers:
        with st.expander("Take a PFD from a fault tree, or delete a layer"):
            for layer in layers:
                st.markdown(f"**{literal(layer.title)}**")
                source_field(study, layer, "pfd")
            removal("Delete a layer from every scenario", layers)


def _modifiers(study: Study, owner: Scenario | Cause, held: tuple[str, ...], noun: str, example: str) -> None:
    modifiers = study.each(Modifier, held)
    element_grid(study, f"{noun}:{owner.id}", modifiers, {"name": None, "probability": None})
    ask(
        f"Add {noun}",
        {f"New {noun}": example, f"Probability of the {noun}": "0.3"},
        f"{noun}:{owner.id}",
        lambda now, name, chance: lopa_edits.add_modifier(
            now, now.find(type(owner), owner.id), name, parse_typed(chance, "Probability")
        ),
        f"Added the {noun}",
        in_a_row=True,
    )
    removal(f"Delete one {noun}", modifiers)
