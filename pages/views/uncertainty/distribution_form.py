"""One parameter's distribution: its picture, and its kind and numbers."""

from functools import partial
from typing import Any, get_args

import numpy as np
import streamlit as st

from engine.analysis.matching import matching_distribution
from engine.edits.elements import put
from engine.render.charts.uncertainty import build_distribution
from engine.render.text.decisions import input_words
from engine.sampling.sampler import marginal
from engine.study.distributions import AnyDistribution
from engine.study.parameters import Parameter
from engine.study.records import capital
from engine.study.schema import Study
from pages.ui import session
from pages.ui.element_fields import field_key
from pages.ui.errors import guarded
from pages.ui.fields import action, choice_field, number_field
from pages.ui.pictures import chart
from pages.ui.session import Change, on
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


def _with_kind(parameter: Parameter, kind: str) -> Change:
    def change(study: Study, now: Parameter) -> Study:
        if not kind:
            return put(study, now.changed(distribution=None, low=None, high=None))
        distribution, assumed = matching_distribution(study, now, _KINDS[kind])
        session.tab().notices += [assumed] if assumed else []
        return put(study, now.changed(distribution=distribution))

    return on(parameter, change)


def _distribution_fields(study: Study, parameter: Parameter) -> None:
    shape = parameter.shape
    kinds = {"": "None: no range"} | {name: capital(kind.title) for name, kind in _KINDS.items()}
    choice_field(
        "Distribution",
        shape.kind if shape else "",
        kinds,
        field_key(parameter, "distribution"),
        partial(_with_kind, parameter),
    )

    def setting(name: str, value: Any) -> Change:
        return on(
            parameter,
            lambda now, one: put(now, one.changed(distribution=one.shape and one.shape.changed(**{name: value}))),
        )

    with st.container(horizontal=True):
        for name, about in type(shape).model_fields.items() if shape else ():
            key, held = field_key(parameter, f"distribution.{name}"), getattr(shape, name)
            if name == "best":
                choice_field(
                    _LABELS[name], held, {one: one for one in get_args(about.annotation)}, key, partial(setting, name)
                )
            elif name != "kind":
                unit = study.unit_for(parameter) if name in ("sd", "scale") else ""
                number_field(_LABELS[name], held, key, partial(setting, name), unit=unit)


def distribution_view(study: Study, parameter: Parameter) -> None:
    with st.container(), guarded():
        if distribution := marginal(study, parameter):
            low, high = distribution.quantile(np.array([0.05, 0.95]))
            mean, low, high = (input_words(parameter, float(value)) for value in (distribution.mean, low, high))
            st.markdown(literal(f"Mean {mean}; 90 % of it lies from {low} to {high}."))
            chart(build_distribution(distribution).update_layout(height=220, margin={"t": 30}))
            warn(distribution.warnings())
            if parameter.suits_lognormal(study.unit_for(parameter)):
                st.info("This range spans a decade or more. A triangle puts most weight far above the best estimate.")
                action(
                    "Use a lognormal",
                    _with_kind(parameter, "lognormal_percentiles"),
                    f"{parameter.title}: made lognormal",
                    "lognormal",
                )
        else:
            st.info("This input has no range. Type a low and a high value, or choose a distribution.")
    _distribution_fields(study, parameter)
