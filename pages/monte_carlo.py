"""How sure are we, and what drives it?"""

import streamlit as st

from engine.analysis.monte_carlo import Simulation, simulate
from engine.analysis.sampling import METHOD_TITLES
from engine.analysis.tornado import tornado
from engine.formats.numbers import format_number, format_percent, format_quantity
from engine.render import charts
from pages.ui.frame import guarded, offer_sample, page, pick_measure
from pages.ui.simulation import chart, current_result, plan_fields
from pages.ui.words import answer, literal, warn


def show_simulation(run: Simulation, best: float) -> None:
    unit = run.measure.unit
    answer(
        f"{run.measure.name} lies from {format_number(run.p05, 3)} to {format_quantity(run.p95, unit, 3)} in 90 % of "
        f"trials. {format_percent(run.share_above(best))} of them exceed the best estimate, {format_number(best)}."
    )
    warn(run.warnings)
    if run.sd > 0:
        histogram, exceedance, convergence = st.tabs(["Histogram", "Exceedance curve", "Convergence"])
        with histogram:
            chart(charts.build_histogram(run, best))
        with exceedance:
            chart(charts.build_exceedance(run, best))
        with convergence:
            chart(charts.build_convergence(run))
    statistics = {"Mean": run.mean, "Standard deviation": run.sd, "5 %": run.p05, "Median": run.p50, "95 %": run.p95}
    for column, (name, value) in zip(st.columns(len(statistics)), statistics.items(), strict=True):
        column.metric(name, format_number(value))
    st.caption(
        literal(
            f"Unit: {unit}. Standard error of the mean: {format_number(run.standard_error, 2)}. {run.plan.samples:,} "
            f"trials, seed {run.plan.seed}. {METHOD_TITLES[run.plan.method]} sampling of {run.uncertain_inputs} "
            "inputs, taken as independent."
        )
    )


with page("Monte Carlo and tornado") as view:
    if not view.compiled.measures:
        offer_sample("There is nothing to simulate yet. Build a model first, and give its inputs low and high values.")
        st.stop()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        measure = pick_measure(view.compiled)
        plan, clicked = plan_fields()
    function = view.compiled.function(measure.id)
    warn(view.compiled.warnings([measure.model]))
    drivers = tornado(function)
    if not drivers.swings:
        st.info("No input behind this result is uncertain yet. Give some a low and a high value.")
        st.page_link("pages/uncertainty.py", label="Go to Uncertainty", icon=":material/tune:")
        st.stop()
    with st.container(), guarded():
        run = current_result(
            "simulation", function.study, measure.id, plan, clicked, lambda report: simulate(function, plan, report)
        )
        if run:
            show_simulation(run[measure.id], drivers.best)
    st.header("What drives it", anchor=False)
    widest = drivers.swings[0]
    answer(
        f'"{widest.parameter.title}" matters most: from its low end to its high end, the result goes from '
        f"{format_number(widest.low)} to {format_quantity(widest.high, measure.unit)}."
    )
    chart(charts.build_tornado(drivers))
    st.caption(
        "Each input moves alone, between its low and high values, or else its 5th and 95th percentiles. "
        f"Shown: the {min(charts.MOST_SWINGS, len(drivers.swings))} widest of {len(drivers.swings)}."
    )
