"""The alternatives compared on one result, without their costs."""

import streamlit as st

from engine.analysis.sweep import suggested_span
from engine.decisions.comparison import compare, contenders
from engine.decisions.decision import Decision
from engine.decisions.risk_matrix import TRIALS, place
from engine.decisions.sweeps import sweep_alternatives
from engine.formats.quantities import ABOUT, read_quantity
from engine.formats.shown import shown_number
from engine.models.base import Measure
from engine.models.compiled import CompiledStudy
from engine.render.charts.decisions import (
    build_comparison,
    build_sweep,
)
from engine.render.diagrams.matrix import draw_matrix
from engine.render.text.decisions import (
    category_rows,
    event_rows,
    standing_rows,
)
from engine.render.text.verdict import reliability_paradox
from engine.study.alternatives import Alternative
from engine.study.parameters import Parameter
from engine.study.schema import Study
from pages.ui.errors import guarded
from pages.ui.fields import pick
from pages.ui.frame import pick_measure
from pages.ui.matrix_editor import matrix_editor, offer_matrix
from pages.ui.pictures import chart
from pages.ui.simulation import kept_result
from pages.ui.words import answer, folded, literal, table, warn


def one_result_view(decision: Decision) -> None:
    study = decision.study
    measure = decision.risk or pick_measure(decision.basis.baseline)
    finished = [one.alternative for one in decision.contenders]
    subject = study.model_fingerprint, measure.id, decision.plan
    comparison = kept_result(
        "comparison", subject, lambda tell: compare(study, measure.id, decision.plan, tell, among=finished)
    )
    if paradox := reliability_paradox(study, comparison):
        answer(paradox)
    warn(comparison.warnings)
    chart(build_comparison(comparison))
    table(standing_rows(comparison), name="one_result")
    for label, show in (("Along one input", _sweep), ("Risk matrix", _matrix)):
        with folded(label, f"one_result:{label}") as is_open, guarded():
            if is_open:
                show(study, measure, finished)


def _suggested(study: Study, parameter: Parameter, end: float) -> str:
    """An end of a sweep is only a suggestion, so it needs no more than the digits that are shown."""
    return shown_number(end, study.unit_for(parameter), study.economics.currency).look.removeprefix(ABOUT)


def _sweep(study: Study, measure: Measure, among: list[Alternative]) -> None:
    inputs = {p.id: p.title for p in CompiledStudy(study).function(measure.id).parameters}
    if not inputs:
        return
    with st.container(horizontal=True):
        parameter = study.parameter(pick("Input to sweep", inputs, "swept"))
        ends = [
            st.text_input(
                label, _suggested(study, parameter, end), key=f"sweep:{parameter.id}:{label}:{end}", width=180
            )
            for label, end in zip(("From", "To"), suggested_span(study, parameter), strict=True)
        ]
    low, high = (
        read_quantity(text, study.unit_for(parameter), label, study.economics.currency).value or 0
        for text, label in zip(ends, ("From", "To"), strict=True)
    )
    sweep = sweep_alternatives(study, measure.id, parameter.id, low, high, among=among)
    chart(build_sweep(sweep, measure))
    st.caption(literal(" ".join(["The lines show the risk, without costs.", *sweep.notes])))


def _matrix(study: Study, measure: Measure, among: list[Alternative]) -> None:
    if study.matrix is None:
        offer_matrix(measure.amount_unit)
        return
    placements = {}
    with st.container(), guarded():
        placements = {
            alternative.title: place(function) for alternative, function in contenders(study, measure.id, among)
        }
    if placements:
        options = {name: name for name in placements} | {"": "All alternatives"}
        shown = pick("End events under", options, "matrix_alternative")
        chosen = {shown: placements[shown]} if shown else placements
        warn(text for placement in chosen.values() for text in placement.warnings)
        st.html(draw_matrix(study.matrix, chosen))
        table(category_rows(placements), name="categories")
        with st.expander("Each event"):
            table(event_rows(chosen), name="matrix_events")
        st.caption(
            f"An alternative is in the category of its worst event. Chances are from {TRIALS:,} trials. A value on a "
            "border is in the higher class. Events that never happen or do no harm are not drawn."
        )
    else:
        st.html(draw_matrix(study.matrix))
    with st.expander("Edit the matrix", expanded=not placements):
        matrix_editor(study, study.matrix)
