"""One screen for the meeting, and the report."""

import streamlit as st

from engine.analysis.monte_carlo import Plan, simulate
from engine.decisions.comparison import compare
from engine.decisions.decision import Decision
from engine.decisions.risk_matrix import place
from engine.formats.numbers import format_change, format_number
from engine.models.base import Measure
from engine.models.compiled import CompiledStudy
from engine.models.estimates import estimates
from engine.render.lopa import scenario_sentence
from engine.render.matrix import draw_matrix
from engine.render.summary import estimate_words
from engine.render.verdict import skew_note, verdict
from engine.study.alternatives import Alternative
from engine.study.lopa import Scenario
from engine.study.schema import Study
from pages.ui import review_record, review_sliders
from pages.ui.fields import pick_buttons
from pages.ui.frame import guarded, offer_sample, page, pick_measure
from pages.ui.pictures import show_picture
from pages.ui.words import answer, literal, warn

PLAN = Plan()


def headline(baseline: Study, shown: CompiledStudy, measure: Measure) -> bool:
    """Whether the result is open to analysis."""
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
            answer(scenario_sentence(shown, model, PLAN))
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


with page("Review") as view:
    if not view.study.models:
        offer_sample("There is nothing to review yet. Build a model first.")
        st.stop()
    lead = st.container()
    with st.container(horizontal=True, vertical_alignment="center"):
        if view.study.alternatives:
            options = {one.id: one.title for one in view.study.alternatives}
            same = next((one.id for one in view.study.alternatives if one.stands_for_baseline), None)
            pick_buttons("Alternative", options if same else {"": "Baseline"} | options, "alternative", same or "")
        with st.popover("Result"):
            measure = pick_measure(view.compiled)
        review_sliders.reset_button(view.study, measure)
    solved, words = False, ""
    tried = review_sliders.tried(view.study, measure)
    picture, numbers = st.columns([5, 2])
    with numbers, guarded():
        shown = CompiledStudy(tried.under(view.alternative))
        # An alternative is set against the baseline under the same sliders; the baseline against its saved self.
        differs = view.alternative and not view.study.find(Alternative, view.alternative).changes_nothing
        solved = headline(tried if differs else view.study, shown, shown.measure(measure.id))
        if solved:
            matrix_place(shown, shown.measure(measure.id))
    with picture, guarded():
        show_picture(CompiledStudy(tried.under(view.alternative)), measure.model, 330)
    with lead, guarded():
        if view.study.question:
            st.subheader(literal(view.study.question), anchor=False)
        if solved and tried.alternatives:
            decision = Decision(tried, compare(tried, measure.id, PLAN))
            words = verdict(decision)
            answer(("With the sliders as they are: " if tried != view.study else "") + words)
            warn(decision.assumptions)
    with st.container(), guarded():
        if solved:
            review_sliders.sliders(view, measure, tried)
            warn(shown.warnings([measure.model]))
    review_record.record(view, words if tried == view.study else None, PLAN)
