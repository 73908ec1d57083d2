"""Use in study: showing what a fit or a rate would change, and then changing it."""

from functools import partial

import streamlit as st

from engine.fitting.adoption import effects, into_components, into_event, into_parameters
from engine.fitting.estimates import LAW_FAMILIES, Estimates, coefficients, whole_distribution
from engine.fitting.fit import Fit
from engine.study.schema import Study
from pages.ui import session
from pages.ui.fields import distinct
from pages.ui.frame import offer_sample
from pages.ui.words import literal, warn

_EVENT, _COMPONENTS = "How an event fails", "Components"
_MOST_BUTTONS = 12


def _laws(study: Study) -> list[str]:
    return [_COMPONENTS, _EVENT] if study.components else [_EVENT]


def use_fit(study: Study, fit: Fit, unit: str, records: str) -> None:
    numbers, whole = f"Parameters for its {' and '.join(fit.values)}", "A parameter's distribution"
    ways = [*(_laws(study) if fit.family in LAW_FAMILIES else []), numbers, whole]
    way = st.radio(
        "Use the fit as", ways, horizontal=True, label_visibility="collapsed", key=f"fit:way:{fit.family.name}"
    )
    if way == whole:
        st.caption("The parameter will vary as the records do, and its best estimate will be the fit's mean.")
        estimates = whole_distribution(fit, unit, records)
    else:
        uncertain = st.checkbox("With the confidence intervals as uncertainty", True, "fit:uncertain")
        estimates = coefficients(fit, unit, records, uncertain)
    _offer(study, estimates, way, f"a {fit.family.title} fit")


def use_rate(study: Study, estimates: Estimates) -> None:
    way = st.radio(
        "Use the rate as",
        ["A parameter", *_laws(study)],
        horizontal=True,
        label_visibility="collapsed",
        key="fit:way:rate",
    )
    _offer(study, estimates, way, "a rate from counts")


def _target(label: str, options: dict[str, str]) -> str | None:
    return st.selectbox(label, options, None, distinct(options), session.widget_key(f"use:{label}"))


def _components(options: dict[str, str]) -> list[str]:
    titles, key = distinct(options), session.widget_key("use:components")
    if len(options) > _MOST_BUTTONS:
        return st.multiselect("Components", options, format_func=titles, key=key)
    label = "Click each component that has this life"
    return st.pills(label, options, selection_mode="multi", format_func=lambda one: literal(titles(one)), key=key)


def _offer(study: Study, estimates: Estimates, way: str, what: str) -> None:
    as_law = way == _EVENT
    if way == _COMPONENTS:
        options = {component.id: component.title for component in study.components}
    elif as_law:
        options = {event.id: event.title for event in study.events if not event.house}
    else:
        options = {p.id: f"{p.title} ({p.unit})" if p.unit else p.title for p in study.parameters if not p.derived}
    if not options:
        offer_sample(f"This study has no {'events' if as_law else 'parameters'} yet. Build a model first.")
        return
    row = st.container(horizontal=True, vertical_alignment="bottom")
    with row:
        if way == _COMPONENTS:
            ids = _components(options)
            change = partial(into_components, component_ids=ids, estimates=estimates) if ids else None
        elif as_law:
            event = _target("Event", options)
            change = partial(into_event, event_id=event, estimates=estimates) if event else None
        else:
            picked = {name: _target(f"Parameter for the {name}", options) for name in estimates.parameters}
            chosen = {name: target for name, target in picked.items() if target}
            change = partial(into_parameters, chosen=chosen, estimates=estimates) if chosen else None
    if change is None:
        return
    preview = effects(study, change(study))
    if not preview.changes:
        st.success("The study now has this, with its source. Undo takes it back.")
        return
    row.button("Use in study", type="primary", on_click=session.edit_on_click, args=(change, f"Used {what}"))
    warn([*estimates.warnings, *preview.warnings])
    st.markdown("\n".join(f"- {literal(line)}" for line in preview.changes))
