"""Sliders for the inputs that matter most. They change what is on screen, and never the study."""

import streamlit as st

from engine.analysis.tornado import tornado
from engine.edits.alternatives import with_moved
from engine.formats.numbers import format_number
from engine.models.base import Measure
from engine.models.compiled import CompiledStudy
from engine.study.alternatives import Alternative
from engine.study.schema import Study
from pages.ui import session
from pages.ui.frame import View
from pages.ui.words import literal

_SLIDERS = 4


def _moved(study: Study, measure: Measure) -> dict[str, float]:
    """Forgotten when the model or the result changes, as the sliders are then others."""
    subject = session.tab().head.study_id, study.model_fingerprint, measure.id
    if st.session_state.get("sliders", [None])[0] != subject:
        st.session_state["sliders"] = subject, {}
    return st.session_state["sliders"][1]


def tried(study: Study, measure: Measure) -> Study:
    return with_moved(study, _moved(study, measure))


def sliders(view: View, measure: Measure, as_moved: Study) -> None:
    moved = _moved(view.study, measure)
    swings = [s for s in tornado(CompiledStudy(view.study).function(measure.id)).swings[:_SLIDERS] if s.low != s.high]
    if not swings:
        st.caption("Give inputs a low and a high value, and those that matter most get sliders here.")
        return
    shown = as_moved.find(Alternative, view.alternative).overrides if view.alternative else ()
    own = {override.parameter: f". This alternative has {format_number(override.value)}" for override in shown}

    def move(parameter_id: str, key: str) -> None:
        moved[parameter_id] = st.session_state[key]
        if moved[parameter_id] == view.study.parameter(parameter_id).value:
            del moved[parameter_id]

    columns = st.columns(len(swings), gap="medium", vertical_alignment="bottom")
    for rank, (column, swing) in enumerate(zip(columns, swings, strict=True), start=1):
        parameter = swing.parameter
        key = session.widget_key(f"slider:{parameter.id}:{hash(swing.stops)}")
        st.session_state[key] = moved.get(parameter.id, parameter.value)
        unit = "" if parameter.unit in ("", "probability") else f" ({parameter.unit})"
        column.select_slider(
            literal(f"Driver {rank}: {parameter.title}{unit}{own.get(parameter.id, '')}"),
            swing.stops,
            st.session_state[key],
            format_number,
            key,
            on_change=move,
            args=(parameter.id, key),
            help="It moves the baseline's value, and takes it as certain. The study is not changed.",
        )


def reset_button(study: Study, measure: Measure) -> None:
    moved = _moved(study, measure)
    st.button("Reset sliders", disabled=not moved, on_click=moved.clear)
