"""Editing an equipment model: its components, its operating conditions, its times and limits."""

import streamlit as st

from engine.edits import equipment as equipment_edits
from engine.edits.alternatives import as_alternatives
from engine.formats.numbers import parse_typed
from engine.study.equipment import Component, Condition, EquipmentLosses
from engine.study.schema import Study
from pages.ui.element_fields import currency_field, members_field, mission_time_field, number_fields, removal
from pages.ui.fields import action, ask
from pages.ui.grid import element_grid

_BASICS = {
    "name": None,
    "rate": "A constant hazard. Leave it empty to give a Weibull life instead.",
    "scale": "The age by which 63 % have failed.",
    "shape": "Above 1 it wears out, below 1 it fails early.",
    "downtime": "For each failure.",
    "cost": "For each failure. Put the whole cost here, or itemise it in the next tab.",
}
_ITEMS = {
    "name": None,
    "cost": None,
    "mobilisation": "Getting people and vessels to the site.",
    "production": "Multiplied by the downtime.",
    "environment": "Clean-up, fines and damage.",
    "scatter": "Makes the cost random (lognormal): 0.5 is a standard deviation of half the mean.",
}
_FACTORS = {
    "name": None,
    "active": "An alternative can switch it on or off.",
    "hazard": None,
    "downtime": None,
    "cost": None,
}


def equipment_editor(study: Study, model: EquipmentLosses) -> None:
    st.header("Components in series", anchor=False)
    components = study.each(Component, model.components)
    basics, items, conditions, settings = st.tabs(
        ["Failures", "Cost items", "Operating conditions", "Times and limits"]
    )
    with basics:
        element_grid(study, model.id, components, _BASICS)
        ask(
            "Add component",
            {"Component or failure mode": "Seal leaks", "Failures a year": "2", "Cost of one failure": "3000"},
            "new_component",
            lambda now, name, rate, cost: equipment_edits.add_component(
                now,
                now.find(EquipmentLosses, model.id),
                name,
                parse_typed(rate, "Failures a year"),
                parse_typed(cost, "Cost of one failure"),
            ),
            "Added the component",
            in_a_row=True,
        )
        removal("Delete a component", components)
    with items:
        element_grid(study, model.id, components, _ITEMS)
    with conditions:
        _conditions(study, model, components)
    with settings:
        number_fields(study, model, ("horizon", "total_limit", "limit", "tolerable"))
        for column, field in zip(st.columns(2), (mission_time_field, currency_field), strict=True):
            with column:
                field(study)
    systems = study.models_of(EquipmentLosses)
    if len(systems) > 1:
        if as_alternatives(study, systems) == study:
            st.page_link("pages/loss_comparison.py", label="See which system is best, under Loss comparison")
        else:
            action(
                "Compare these systems",
                lambda now: as_alternatives(now, now.models_of(EquipmentLosses)),
                "Made each system an alternative",
                "compare_systems",
                "Makes each system an alternative, for the Loss comparison page.",
            )


def _conditions(study: Study, model: EquipmentLosses, components: list[Component]) -> None:
    st.caption(
        "A condition multiplies hazard, downtime and cost while it is in force. 1 means no effect. "
        "For a season, average the factor over the year."
    )
    conditions = study.each(Condition, model.conditions)
    element_grid(study, f"{model.id}:conditions", conditions, _FACTORS)
    for condition in conditions:
        members_field(f'Not affected by "{condition.title}"', condition, "spares", components)
    ask(
        "Add condition",
        {"Operating condition": "Extreme cold"},
        "new_condition",
        lambda now, name: equipment_edits.add_condition(now, now.find(EquipmentLosses, model.id), name),
        "Added the condition",
        in_a_row=True,
    )
    removal("Delete a condition", conditions)
