"""Which alternative, and would the choice survive our uncertainty?"""

import streamlit as st

from engine.analysis.comparison import Comparison, compare
from engine.analysis.sweep import suggested_span, sweep_alternatives
from engine.formats.numbers import editable_number, format_number, format_percent, parse_number
from engine.models.base import Measure
from engine.models.compiled import CompiledStudy
from engine.render.charts import build_comparison, build_sweep
from engine.render.verdict import verdict
from engine.study.schema import Study
from pages.ui.alternative_editor import alternative_editor
from pages.ui.fields import pick
from pages.ui.frame import guarded, offer_sample, page, pick_measure
from pages.ui.simulation import chart, current_result, plan_fields
from pages.ui.words import answer, literal, table, warn


def show_comparison(comparison: Comparison) -> None:
    answer(verdict(comparison))
    warn(comparison.warnings)
    chart(build_comparison(comparison))
    rows = []
    for standing in comparison.standings:
        alternative, run = standing.alternative, standing.simulation
        row = {
            "Alternative": alternative.title,
            f"Best estimate ({comparison.measure.unit})": format_number(standing.value),
        }
        if run and standing.probability_best is not None:
            row["5 to 95 %"] = f"{format_number(run.p05, 3)} to {format_number(run.p95, 3)}"
            row["Chance of being lowest"] = format_percent(standing.probability_best)
        for name, cost in (("Capital cost", alternative.capital_cost), ("Cost a year", alternative.running_cost)):
            row[name] = "" if cost is None else format_number(cost, 9)
        rows.append(row | {"Notes": alternative.notes})
    table(rows)


def show_sweep(study: Study, measure: Measure) -> None:
    inputs = {p.id: p.title for p in CompiledStudy(study).function(measure.id).parameters}
    if not inputs:
        return
    st.header("Would the ranking change?", anchor=False)
    with st.container(horizontal=True):
        parameter = study.parameter(pick("Input to sweep", inputs, "swept"))
        ends = [
            st.text_input(label, editable_number(end), key=f"sweep:{parameter.id}:{label}:{end}", width=150)
            for label, end in zip(("From", "To"), suggested_span(study, parameter), strict=True)
        ]
    sweep = sweep_alternatives(study, measure.id, parameter.id, *map(parse_number, ends, ("From", "To")))
    chart(build_sweep(sweep, measure))
    st.caption(literal(" ".join(sweep.notes)))


with page("Loss comparison") as view:
    study = view.study
    if not study.models:
        offer_sample("There is nothing to compare yet. Build a model first, then add alternatives to it here.")
        st.stop()
    with st.container():
        if not study.alternatives:
            st.info("Add an alternative below, and say which inputs it would change.")
        else:
            with guarded():
                with st.container(horizontal=True, vertical_alignment="bottom"):
                    measure = pick_measure(CompiledStudy(study))
                    plan, clicked = plan_fields()
                simulated = None
                with st.container(), guarded():
                    simulated = current_result(
                        "comparison",
                        study,
                        measure.id,
                        plan,
                        clicked,
                        lambda tell: compare(study, measure.id, plan, tell),
                    )
                show_comparison(simulated or compare(study, measure.id))
                show_sweep(study, measure)
    st.header("Edit alternatives", anchor=False)
    alternative_editor(study)
