"""A simulation, and what drives it."""

import streamlit as st

from engine.analysis.monte_carlo import Simulation
from engine.analysis.sampling import METHOD_TITLES
from engine.analysis.sobol import Share, Sobol
from engine.analysis.tornado import Tornado
from engine.formats.numbers import format_count, format_number, format_percent, format_quantity
from engine.render.charts.uncertainty import (
    MOST_SWINGS,
    build_convergence,
    build_exceedance,
    build_histogram,
    build_sobol,
    build_tornado,
)
from engine.render.text.finding import Finding
from engine.render.text.verdict import skew_note, tornado_sentence
from pages.ui.pictures import chart
from pages.ui.words import answer, downloads, figures, literal, table, warn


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
            chart(build_histogram(run, best))
        with exceedance:
            chart(build_exceedance(run, best))
        with convergence:
            chart(build_convergence(run))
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
    answer(Finding(tornado_sentence(drivers), drivers.warnings))
    chart(build_tornado(drivers))
    st.caption(
        "Each input moves alone, between its low and high values, or else its 5th and 95th percentiles. "
        f"Shown: the {min(MOST_SWINGS, len(drivers.swings))} widest of {len(drivers.swings)}."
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

    warn(result.warnings)
    chart(build_sobol(result))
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
