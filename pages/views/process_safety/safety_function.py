"""A safety function: its PFDavg, and its groups."""

from typing import get_args

import streamlit as st

from engine.checks.pencilled import with_others_separate
from engine.edits import lopa as lopa_edits
from engine.edits.one_chance import model_names, models_using
from engine.formats.numbers import format_number
from engine.models.safety_function import CompiledSafetyFunction
from engine.render.charts.process_safety import build_interval
from engine.render.text.model_leads import FUNCTION_FIGURES, function_lead
from engine.render.text.process_safety import PFD_ONLY
from engine.study.lopa import Layer, SafetyFunction, Scenario, VotedGroup
from engine.study.schema import Study
from pages.ui import session
from pages.ui.element_fields import element_equipment, element_text, field_key, number_fields, removal, setting
from pages.ui.errors import guarded
from pages.ui.fields import ask, choice_field, pick, show_error
from pages.ui.frame import View
from pages.ui.intervals import interval_view, intervals_of
from pages.ui.lead import lead, notes
from pages.ui.models import has_result, pick_model, show_gaps
from pages.ui.pictures import chart
from pages.ui.words import card, literal, text_table

_VOTING = {name: name for name in get_args(VotedGroup.model_fields["voting"].annotation)}


def safety_function_view(view: View) -> None:
    study = view.study
    function = pick_model(
        view, SafetyFunction, "safety function", "High level trip", lopa_edits.add_safety_function, "storage_tank"
    )
    if function is None:
        return
    inputs, results = st.columns([4, 3])
    with inputs:
        _groups(study, function)
    with results:
        show_gaps(view, function)
        with st.container(), guarded():
            _results(view, function)
        st.caption(PFD_ONLY)
        _uses(study, function)
    if not view.compiled.gaps(function.id) and (intervals := intervals_of(view.compiled, function.id)):
        with st.container(), guarded():
            interval_view(intervals)


def _results(view: View, function: SafetyFunction) -> None:
    model = view.compiled.models[function.id]
    if isinstance(model, CompiledSafetyFunction) and has_result(view, function, FUNCTION_FIGURES):
        parts = model.measures[0].parts
        values = view.compiled.values(*(part.id for part in parts))
        lead(found := function_lead(view.compiled, function))
        chart(build_interval(model, view.compiled.best_values(function.id)))
        text_table([{"Group": part.name, "PFDavg": format_number(values[part.id], 3)} for part in parts])
        notes(found)


def _uses(study: Study, function: SafetyFunction) -> None:
    scenarios = study.models_of(Scenario)
    served = [scenario for scenario in scenarios if function.key in study.index.below([scenario.key])]
    st.markdown(literal(f"It is a layer in: {'; '.join(scenario.title for scenario in served) or 'no scenario yet'}."))
    options = {scenario.id: scenario.title for scenario in scenarios if scenario.causes and scenario not in served}
    if options:
        chosen = pick("Scenario to use it in", options, "function_scenario")
        _use_in(study, function, study.find(Scenario, chosen))


def _use_in(study: Study, function: SafetyFunction, scenario: Scenario) -> None:
    likeliest = lopa_edits.likeliest_replaced(study, function, scenario)
    layers = {layer.id: layer.title for layer in lopa_edits.replaceable_layers(study, scenario)}
    # The first is chosen until the user says otherwise.
    options = ({likeliest.id: likeliest.title} if likeliest else {}) | {"": "None: it is one more layer"} | layers
    replacing = pick("Layer that it replaces", options, f"replaced_by:{function.id}:{scenario.id}:{[*options]}")
    if replacing:
        models = model_names(models_using(study, (Layer.space, replacing)))
        st.caption(literal(f'"{options[replacing]}" then takes its PFD from this function, in {models}.'))

    def use(now: Study) -> Study:
        used = lopa_edits.use_as_layer(now, function, now.find(Scenario, scenario.id), replacing)
        return with_others_separate(used, function, scenario)

    summary = f'"{function.title}" is now a layer in "{scenario.title}"'
    st.button("Use it as a layer", on_click=session.edit_on_click, args=(use, summary, "use_function"))
    show_error("use_function")


def _groups(study: Study, function: SafetyFunction) -> None:
    groups = study.each(VotedGroup, function.groups)
    for group in groups:
        with card():
            name, voting, equipment = st.columns(3)
            with name:
                element_text("Group", group, "name")
            with voting:
                choice_field("Voting", group.voting, _VOTING, field_key(group, "voting"), setting(group, "voting"))
            with equipment:
                element_equipment("Equipment", group)
            number_fields(study, group, ("rate", "coverage", "interval"))
            number_fields(study, group, ("repair_time", "test_coverage", "overhaul"))
            number_fields(study, group, ("test_cost", "beta", "beta_detected") if group.redundant else ("test_cost",))
    st.caption(
        "1oo2 means that one of two channels is enough to trip. The failure rate is that of one channel. Diagnostic "
        "coverage is the share of dangerous failures found at once. Common cause is the share that strikes all "
        "channels; for detected failures, left empty, it is half of that. Proof test coverage is the share of hidden "
        "failures that a test finds: all, if left empty. The rest stay until the overhaul."
    )
    ask(
        "Add group",
        {"New group": "Solenoid valves"},
        "new_voted_group",
        lambda now, name: lopa_edits.add_voted_group(now, now.find(SafetyFunction, function.id), name),
        "Added the group",
        in_a_row=True,
    )
    removal("Delete a group", groups)
