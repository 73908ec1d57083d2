"""Entering what experts say about an input, and what records add to it."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from engine.analysis.fuzzy import FuzzyNumber
from engine.edits import opinions as opinion_edits
from engine.edits.elements import put
from engine.formats.numbers import format_number, parse_number
from engine.render.charts.figures import axis
from engine.render.charts.opinions import build_membership, build_terms
from engine.sheets.opinions import ExpertMasses, Opinions, ScaleWords
from engine.study.distributions import Beta, Gamma
from engine.study.opinions import RULE_TITLES, Evidence, Scale
from engine.study.parameters import Parameter
from engine.study.schema import Study
from pages.ui.element_fields import field_key, removal, setting
from pages.ui.fields import action, ask, choice_field, distinct, pick
from pages.ui.pictures import chart
from pages.ui.session import Change, on
from pages.ui.sheet import sheet
from pages.ui.words import literal

_POOLING = {"weighted": "Weighted mean", "ouache": "Ouache's rule"}


def fuzzy_editor(study: Study, parameter: Parameter) -> None:
    fuzzy = parameter.fuzzy
    scales = {scale.id: scale.title for scale in study.scales}
    st.caption(
        'One row for each expert: a word from a scale, or numbers. "Likely up to" makes it a trapezoid. With no rows, '
        "low, best and high serve as a triangle."
    )

    def changing(field: str) -> Callable[[Any], Change]:
        return lambda to: on(
            parameter, lambda now, p: put(now, p.changed(fuzzy=p.fuzzy and p.fuzzy.changed(**{field: to})))
        )

    with st.container(horizontal=True):
        scale = fuzzy.scale if fuzzy else None
        if scale:
            choice_field("Scale of words", scale, scales, field_key(parameter, "scale"), changing("scale"))
        elif scales:
            scale = pick("Scale of words", scales, "scale")
        else:
            hint = "It runs from very low to very high. Edit it under Scales of words, below."
            action(
                "Add a scale of words",
                lambda now: opinion_edits.add_scale(now, "Likelihood"),
                "Added a scale",
                "scale",
                hint,
            )
        if fuzzy and len(fuzzy.opinions) > 1:
            choice_field("Pool by", fuzzy.pooling, _POOLING, field_key(parameter, "pooling"), changing("pooling"))

    sheet(Opinions(study, parameter.id, scale or ""))
    if corners := parameter.corners(study):
        chart(build_membership({parameter.title: FuzzyNumber.of(corners)}, axis("Value", parameter.unit), 0))
        if fuzzy and parameter.value is not None and not corners[0] <= parameter.value <= corners[3]:
            st.warning("The best estimate lies outside what the experts find possible.")


def evidence_editor(study: Study, parameter: Parameter) -> None:
    if not study.index.domain(parameter.id).is_fraction:
        st.info("Evidence is about whether an event occurs, so it is for probabilities only.")
        return
    evidence = parameter.evidence
    st.caption("Each expert splits their belief into three shares that add up to 1. A trust below 1 discounts them.")

    summary = f"{parameter.title}: changed the evidence"
    sheet(ExpertMasses(study, parameter.id))
    if evidence is None:
        action("No data: total ignorance", setting(parameter, "evidence")(Evidence()), summary, "ignorance")
        return
    rule: Any
    for rule, title in RULE_TITLES.items():
        if combined := evidence.combined(rule):
            ends = f"belief {format_number(combined.belief)}, plausibility {format_number(combined.plausibility)}"
            st.markdown(f"By {title}: {ends}. Conflict: {format_number(combined.conflict)}.")
    action("Remove the evidence", setting(parameter, "evidence")(None), summary, "no_evidence")


def update_form(parameter: Parameter) -> None:
    if not isinstance(parameter.distribution, Beta | Gamma):
        st.info("First give it a beta distribution (for failures on demand) or a gamma one (for a rate) as the prior.")
        return
    per: Any = "demands" if isinstance(parameter.distribution, Beta) else "exposure"
    over = "Demands" if per == "demands" else "Exposure"
    unit = f' Give the exposure in the time unit of "{parameter.unit}".' * (per == "exposure")
    st.caption(
        literal(f"The distribution becomes the posterior and the best estimate its mean; a range is cleared.{unit}")
    )
    ask(
        "Update",
        {"Failures seen": "2", over: "500"},
        "update",
        lambda now, failures, seen: opinion_edits.updated(
            now, now.parameter(parameter.id), parse_number(failures, "Failures seen"), parse_number(seen, over), per
        ),
        f"{parameter.title}: updated with the failure count",
        in_a_row=True,
    )


def spread_form(study: Study) -> None:
    options = {parameter.id: parameter.title for parameter in opinion_edits.spreadable(study)}
    key = f"spread:{hash(tuple(options))}"
    st.multiselect(
        "Inputs",
        options,
        format_func=distinct(options),
        key=key,
        placeholder="All likelihoods, times and costs that are still certain",
    )

    def spread(now: Study, factor: str) -> Study:
        certain = [parameter.id for parameter in opinion_edits.still_certain(now)]
        return opinion_edits.spread(now, st.session_state[key] or certain, parse_number(factor, "Factor"))

    ask("Set ranges", {"Factor": "2 for half to double"}, "spread", spread, "Set ranges by the factor", in_a_row=True)


def scale_editor(study: Study) -> None:
    if study.scales:
        scale = study.find(Scale, pick("Scale", {scale.id: scale.title for scale in study.scales}, "edited_scale"))
        sheet(ScaleWords(study, scale.id))
        chart(build_terms(scale.terms, scale.title, all(term.lowest > 0 for term in scale.terms)))
        st.caption(literal(scale.notes))
    ask(
        "Add scale", {"New scale": "Likelihood"}, "new_scale", opinion_edits.add_scale, "Added the scale", in_a_row=True
    )
    removal("Delete a scale", study.scales)
