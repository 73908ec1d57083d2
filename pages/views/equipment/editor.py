"""Editing an equipment model: its components, its operating conditions, its times and limits."""

import streamlit as st

from engine.edits.alternatives import as_alternatives
from engine.sheets.members import ComponentCosts, Components, Conditions
from engine.study.equipment import Component, Condition, EquipmentLosses
from engine.study.schema import Study
from pages.ui.element_fields import currency_field, members_field, mission_time_field, number_fields
from pages.ui.fields import action
from pages.ui.sheet import sheet


def equipment_editor(study: Study, model: EquipmentLosses) -> None:
    components = study.each(Component, model.components)
    basics, items, conditions, settings = st.tabs(
        ["Components", "Cost items", "Operating conditions", "Times and limits"]
    )
    with basics:
        sheet(Components(study, model.id))
    with items:
        sheet(ComponentCosts(study, model.id))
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
    sheet(Conditions(study, model.id))
    for condition in conditions:
        members_field(f'Not affected by "{condition.title}"', condition, "spares", components)
