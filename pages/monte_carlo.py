"""How sure are we, and what drives it?"""

import streamlit as st

from engine.analysis.monte_carlo import Simulation, simulate
from engine.analysis.sampling import METHOD_TITLES
from engine.analysis.sobol import Share, Sobol, sobol
from engine.analysis.tornado import Tornado, tornado
from engine.formats.numbers import format_count, format_number, format_percent, format_quantity
from engine.render import charts
from engine.render.verdict import skew_note, tornado_sentence
from pages.ui.correlation_editor import correlation_editor
from pages.ui.frame import guarded, offer_sample, page, pick_measure
from pages.ui.simulation import chart, current_result, plan_fields
from pages.ui.words import answer, downloads, figures, literal, open_tab, table, warn


def show_simulation(run: Simulation, best: float) -> None:
    unit = run.measure.unit
    answer(
        f"{run.measure.name} lies from {format_number(run.p05, 3)} to {format_quantity(run.p95, unit, 3)} in 90 % of "
        f"trials. {format_percent(run.share_above(best))} of them exceed the best estimate, {format_number(best)}."
    )
    warn(filter(None, (skew_note(run, best), *run.warnings)))
    if run.sd > 0:
        histogram, exceedance, convergence = st.tabs(["Histogram", "Exceedance curve", "Convergence"])
        with histogram:
            chart(charts.build_histogram(run, best))
        with exceedance:
            chart(charts.build_exceedance(run, best))
        with convergence:
            chart(charts.build_convergence(run))
    statistics = {"Mean": run.mean, "Standard deviation": run.sd, "5 %": run.p05, "Median": run.p50, "95 %": run.p95}
    figures({name: format_number(value) for name, value in statistics.items()})
    together = f"with {run.correlations} rank correlations" if run.correlations else "taken as independent"
    st.caption(
        literal(
            f"Unit: {unit}. Standard error of the mean: {format_number(run.standard_error, 2)}. {run.plan.samples:,} "
            f"trials, seed {run.plan.seed}. {METHOD_TITLES[run.plan.method]} sampling of "
            f"{format_count(run.uncertain_inputs, 'input')}, {together}."
        )
    )


def show_tornado(drivers: Tornado) -> None:
    answer(tornado_sentence(drivers))
    chart(charts.build_tornado(drivers))
    st.caption(
        "Each input moves alone, between its low and high values, or else its 5th and 95th percentiles. "
        f"Shown: the {min(charts.MOST_SWINGS, len(drivers.swings))} widest of {len(drivers.swings)}."
    )
    at_low, at_high = (f"Result at {end} ({drivers.measure.unit})" for end in ("low", "high"))
    rows = [
        {"Input": s.parameter.title, "Low": s.ends[0], "High": s.ends[1], at_low: s.low, at_high: s.high}
        for s in drivers.swings
    ]
    downloads(rows, "tornado")


def show_sobol(result: Sobol) -> None:
    def words(share: Share) -> str:
        if not share.detected:
            return "indistinguishable from zero"
        return f"{format_number(share.value, 3)} ± {format_number(share.margin, 2)}"

    chart(charts.build_sobol(result))
    helps = {
        "First order": "The share of the variance that would go if this input alone were known.",
        "Total": "The share of the variance that would be left if all other inputs were known.",
    }
    rows = [
        {"Input": i.parameter.title, "First order": words(i.first_order), "Total": words(i.total)}
        for i in result.indices
    ]
    table(rows, helps, name="sobol")
    st.caption(
        f"Sobol indices need independent inputs. The 95 % intervals are from {result.base_samples:,} base samples."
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
    with open_tab(["Tornado", "Sobol indices", "Correlations"], "drivers") as name, guarded():
        if name == "Tornado":
            show_tornado(drivers)
        elif name == "Correlations":
            correlation_editor(view.study)
        elif indices := current_result(
            "sobol", function.study, measure.id, plan, clicked, lambda report: sobol(function, plan, report)
        ):
            show_sobol(indices)
