"""What experts' opinions say about a result, a view for each tab."""

from typing import Any

import streamlit as st

from engine.analysis import fuzzy
from engine.analysis.evidence import combine, gate_function, with_stand_ins
from engine.analysis.monte_carlo import Plan
from engine.analysis.ranges import INNER_BOUND
from engine.analysis.side_by_side import side_by_side
from engine.formats.numbers import format_number
from engine.models.compiled import CompiledStudy
from engine.render.charts.figures import axis, build_bars
from engine.render.charts.opinions import build_membership, build_spans
from engine.render.text.input_leads import evidence_lead, fuzzy_lead
from engine.render.text.lead import Lead
from engine.render.text.opinions import evidence_rows, spans_sentence
from engine.study.opinions import RULE_TITLES
from pages.ui.fields import distinct, pick
from pages.ui.frame import View, offer_sample, pick_measure
from pages.ui.lead import lead, notes
from pages.ui.pictures import chart
from pages.ui.words import downloads, literal, table, warn

SAMPLE = "marine_logistics"


def alpha_slider() -> float:
    hint = "At 0 the range holds all that the opinions allow, and at 1 only the most plausible. Papers call it alpha."
    label = "Narrow the range, from all that is allowed (0) to the most plausible (1)"
    return st.slider(label, 0.0, 1.0, 0.0, 0.05, key="alpha", help=hint, persist_state="session")


def needs_inputs(what: str) -> None:
    st.info(f"No input behind this result has {what} yet.")
    st.page_link("pages/uncertainty.py", label="Go to Uncertainty")
    offer_sample(sample=SAMPLE)


def show_fuzzy(view: View) -> None:
    with st.container(horizontal=True, gap="large"):
        measure, alpha = pick_measure(view.compiled), alpha_slider()
    function = CompiledStudy(with_stand_ins(view.compiled.study, "fuzzy")).function(measure.id)
    found = fuzzy.propagate(function)
    if not found.inputs:
        needs_inputs("a range or a fuzzy number")
        return
    number = found.number
    lead(summary := fuzzy_lead(found, alpha))
    notes(summary)
    chart(build_membership({measure.name: number}, axis(measure.name, measure.unit), alpha))
    st.caption(literal(f"Unit: {measure.unit}. A degree of possibility is not a probability."))
    cuts = zip(fuzzy.ALPHAS.tolist(), number.low.tolist(), number.high.tolist(), strict=True)
    downloads([{"Possibility (alpha)": level, "Low": low, "High": high} for level, low, high in cuts], "cuts")
    ranking = st.expander("Which events matter most? The fuzzy improvement index", key="improvement", on_change="rerun")
    if ranking.open:
        with ranking:
            ranked, exact = fuzzy.improvement_indices(function)
            warn([] if exact else [f"These indices are estimates. {INNER_BOUND}"])
            names, values = [parameter.title for parameter, _ in ranked], [index for _, index in ranked]
            chart(build_bars(names[:10], values[:10], axis("Improvement index", measure.unit)))
            st.caption("How far the two extremes fall, added together, if the event cannot occur.")
            downloads([{"Event": parameter.title, "Index": index} for parameter, index in ranked], "improvement")


def show_evidence(view: View) -> None:
    study = with_stand_ins(view.compiled.study, "evidence")
    with st.container(horizontal=True):
        measure, compiled = pick_measure(view.compiled), CompiledStudy(study)
        below = [study.node(name) for space, name in reversed(compiled.needs(measure.model)) if space == "node"]
        gate = pick(
            "Or a gate in it", {"": "None"} | {n.id: n.title for n in below if n.noun == "gate"}, "evidence_gate"
        )
        rule: Any = pick("Combine experts by", RULE_TITLES, "rule")
    found = combine(gate_function(study, gate) if gate else compiled.function(measure.id), rule)
    if not found.events:
        needs_inputs("experts' evidence")
        return
    lead(summary := evidence_lead(found, RULE_TITLES[rule]))
    notes(summary)
    warn(compiled.function(measure.id).warnings)
    helps = {
        "Belief": "The probability of failure that the evidence supports.",
        "Plausibility": "The most that it does not rule out.",
        "Midway": "Between the two, for when one number is needed.",
        "Conflict": "The share of the experts' joint evidence that is contradictory.",
    }
    table(evidence_rows(found), helps, name="evidence")
    st.caption("Dempster's rule discards the experts' conflict. Yager's counts it as not knowing, and so is wider.")


def show_side_by_side(view: View) -> None:
    with st.container(horizontal=True, gap="large"):
        measure, alpha = pick_measure(view.compiled), alpha_slider()
    spans, warnings = side_by_side(view.compiled.study, measure.id, alpha, Plan())
    if spans[1:]:
        lead(Lead(spans_sentence(spans, measure).rstrip(".")), compact=True)
    warn(warnings)
    if spans:
        chart(build_spans(spans, measure))
        st.markdown("  \n".join(f"**{span.method}.** {span.meaning}" for span in spans))


def show_reliability(view: View) -> None:
    study = view.compiled.study
    fractions = {
        p.id: p.title for p in study.parameters if p.value is not None and study.index.domain(p.id).is_fraction
    }
    with st.container(horizontal=True):
        chosen = st.multiselect("Independent parts", fractions, format_func=distinct(fractions))
        meaning = pick(
            "Their numbers are", {"failure": "Probabilities of failure", "success": "Reliabilities"}, "parts"
        )
    if not chosen:
        st.info("Choose the inputs that stand for the parts. For any other arrangement, build a fault tree.")
        return
    systems = fuzzy.system_reliability(study, [study.parameter(name) for name in chosen], meaning == "failure")
    named = dict(zip(("In series", "In parallel"), systems, strict=True))
    chart(build_membership(named, "Reliability"))
    points = {name: (n.low[0], n.mean_of_maxima, n.high[0]) for name, n in named.items()}
    rows = [
        {"System": name}
        | {end: format_number(value, 6) for end, value in zip(("Lowest", "Likely", "Highest"), three, strict=True)}
        for name, three in points.items()
    ]
    table(rows, name="reliability")
