"""The numbers beside the picture."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from engine.analysis.monte_carlo import Plan, simulate
from engine.decisions.risk_matrix import place
from engine.formats.numbers import format_change, format_number
from engine.models.base import Measure
from engine.models.compiled import CompiledStudy
from engine.models.estimates import estimates
from engine.render.diagrams.matrix import draw_matrix
from engine.render.text.process_safety import scenario_sentence
from engine.render.text.summary import estimate_words
from engine.render.text.uncertainty import skew_note
from engine.study.lopa import Scenario
from engine.study.schema import Study
from pages.ui.words import answer, literal, warn

PLAN = Plan()


def headline(baseline: Study, shown: CompiledStudy, measure: Measure, above: DeltaGenerator) -> bool:
    """Whether the result is open to analysis. Its warnings go `above`, where there is room to read them."""
    (estimate,) = estimates(shown, [measure], to_analyse=True)
    change = None
    if estimate.solved and shown.study != baseline:
        change = format_change(estimate.low, CompiledStudy(baseline).values(measure.id)[measure.id])
    colour = "normal" if measure.higher_is_better else "inverse"
    st.metric(literal(measure.name), literal(estimate_words(estimate)), change, delta_color=colour)  # type: ignore[arg-type]
    if estimate.solved:
        run = simulate(shown.function(measure.id), PLAN)[measure.id]
        span = f"90 % range: {format_number(run.p05, 3)} to {format_number(run.p95, 3)}"
        answer(span if run.uncertain_inputs else "No uncertainty has been given.")
        if note := skew_note(run, estimate.low):
            st.caption(note)
        if isinstance(model := shown.models[measure.model].model, Scenario):
            answer(scenario_sentence(shown, model, PLAN).words)
        with above:
            warn(run.warnings)
    elif estimate.value is None:
        warn([estimate.warning])
    return estimate.solved


def matrix_place(shown: CompiledStudy, measure: Measure) -> None:
    if shown.study.matrix and any(part.frequency for part in measure.parts):
        placement = place(shown.function(measure.id))
        st.html(draw_matrix(placement.matrix, {"": placement}, small=True))
        worst = [event.name for event in placement.events if event.category == placement.category][:2]
        st.markdown(
            f"**Category {literal(placement.category.name)}.** {literal(placement.category.action)}",
            help=literal(
                f"Each dot is an event, and higher is more frequent. The worst: {'; '.join(worst) or 'none'}."
            ),
        )
