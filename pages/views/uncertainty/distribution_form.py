"""Choosing a parameter's distribution."""

from typing import Any, get_args

import numpy as np
import streamlit as st
from pydantic import ValidationError

from engine.analysis.sampling import marginal
from engine.edits.elements import put
from engine.formats.numbers import editable_number, format_number, format_quantity, parse_number
from engine.render.charts.uncertainty import build_distribution
from engine.study.distributions import AnyDistribution
from engine.study.errors import BowknotError
from engine.study.parameters import Parameter
from engine.study.records import capital
from engine.study.schema import Study
from pages.ui import session
from pages.ui.element_fields import element_number, element_text, range_fields
from pages.ui.frame import guarded
from pages.ui.pictures import chart
from pages.ui.words import literal, warn

_KINDS = {kind.model_fields["kind"].default: kind for kind in get_args(AnyDistribution)}
_LABELS = {
    "best": "The best estimate is the",
    "error_factor": "Error factor",
    "level": "Percentile of the error factor",
    "low_level": "Low is the percentile",
    "high_level": "High is the percentile",
    "sd": "Standard deviation",
    "alpha": "Alpha",
    "beta": "Beta",
    "shape": "Shape",
    "scale": "Scale",
}


def _title(kind: str) -> str:
    title = _KINDS[kind].title if kind else "none: certain, with no range"
    return capital(title)


def distribution_form(parameter: Parameter) -> None:
    """Nothing is stored until the form is applied, so that no shape is ever guessed."""
    shape = parameter.shape
    key = f"distribution:{session.tab().head.study_id}:{parameter.id}:{shape!r}"
    kinds = ["", *_KINDS]
    kind = st.selectbox("Distribution", kinds, kinds.index(shape.kind if shape else ""), _title, key=key)
    fields = {name: field for name, field in _KINDS[kind].model_fields.items() if name != "kind"} if kind else {}

    def change(study: Study, now: Parameter) -> Study:
        if not kind:
            return put(study, now.changed(distribution=None, low=None, high=None))
        entered = {name: st.session_state[f"{key}:{kind}:{name}"] for name in fields}
        numbers = {name: parse_number(text, _LABELS[name]) for name, text in entered.items() if name != "best"}
        try:
            return put(study, now.changed(distribution=_KINDS[kind](**entered | numbers)))
        except ValidationError as error:
            detail = error.errors()[0]
            raise BowknotError(_LABELS[str(detail["loc"][0])], detail["msg"], "Correct it.") from None

    with st.form(f"{key}:form", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        for name, field in fields.items():
            default: Any = None if field.is_required() else field.default
            held = getattr(shape, name) if shape and shape.kind == kind else default
            if name == "best":
                meanings = get_args(field.annotation)
                index = meanings.index(held) if held else None
                st.radio(_LABELS[name], meanings, index, key=f"{key}:{kind}:{name}", horizontal=True)
            else:
                st.text_input(_LABELS[name], editable_number(held), key=f"{key}:{kind}:{name}")
        summary = f"{parameter.title}: set the distribution to {_title(kind)}"
        st.form_submit_button(
            "Apply", on_click=session.edit_on_click, args=(session.on(parameter, change), summary, key)
        )
    if refused := session.tab().errors.pop(key, None):
        st.error(literal(f"Not stored. {refused}"))
    if kind != (shape.kind if shape else ""):
        st.caption("Not in use until you press Apply.")


def distribution_view(study: Study, parameter: Parameter) -> None:
    form, preview = st.columns(2, gap="large")
    with form:
        best, ends = st.columns([1, 2])
        with best:
            element_number("Best estimate", parameter, "value")
        with ends:
            range_fields(parameter)
        distribution_form(parameter)
        element_text("Source", parameter, "source", long=True)
    with preview, guarded():
        if distribution := marginal(study, parameter):
            chart(build_distribution(distribution))
            low, high = distribution.quantile(np.array([0.05, 0.95]))
            mean = format_quantity(distribution.mean, parameter.unit)
            st.markdown(literal(f"Mean {mean}; 90 % of it lies from {format_number(low)} to {format_number(high)}."))
            warn(distribution.warnings())
        else:
            st.info("Monte Carlo takes this input as certain. Give it a low and a high value, or a distribution.")
