"""Finding an input: by its name, or by a click on the diagram."""

from collections.abc import Mapping

import streamlit as st

from engine.render.briefing import Briefing
from engine.study.parameters import Parameter
from engine.study.pointing import inputs_at
from pages.ui.fields import pick


def by_weight(briefing: Briefing, parameters: list[Parameter]) -> list[Parameter]:
    """Those whose ranges move the result most come first, and then its other inputs."""
    ranks = {swing.parameter.id: at for at, swing in enumerate(briefing.drivers.swings)}
    used = {one.id for one in briefing.shown.parameters_of([briefing.measure.model])}
    return sorted(parameters, key=lambda one: (ranks.get(one.id, len(ranks)), one.id not in used, not one.value))


def pick_input(briefing: Briefing, label: str, among: Mapping[str, Parameter] | None = None) -> Parameter | None:
    """By default, among the study's parameters."""
    shown, among = briefing.shown, among or {parameter.id: parameter for parameter in briefing.study.parameters}
    if selected := st.session_state.pop("clicked", None):
        behind = by_weight(briefing, inputs_at(shown.study, shown.models[briefing.measure.model].model, selected))
        st.session_state.update({"asked_input": behind[0].id} if behind else {})
    options = {one.id: one.title for one in by_weight(briefing, list(among.values()))}
    return among[pick(label, options, "asked_input")] if options else None
