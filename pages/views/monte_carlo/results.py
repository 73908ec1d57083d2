"""A simulation, and what drives it."""

import streamlit as st

from engine.analysis.monte_carlo import Simulation
from engine.analysis.sobol import Share, Sobol
from engine.analysis.tornado import Tornado
from engine.formats.numbers import format_count, format_number, format_percent
from engine.render.charts.uncertainty import MOST_SWINGS, build_histogram, build_sobol, build_tornado
from engine.render.text.finding import Finding
from engine.render.text.uncertainty import tornado_sentence
from engine.sampling.sampler import METHOD_TITLES
from pages.ui.pictures import chart
from pages.ui.words import answer, downloads, literal, table, text_table, warn


def show_spread(run: Simulation, drivers: Tornado) -> None:
    unit, (left, right) = run.measure.unit, st.columns([2, 3])
    with left:
        if run.sd > 0:
            chart(build_histogram(run, drivers.best).update_layout(height=340))
    with right:
        _tornado(drivers)
    statistics = {"Mean": run.mean, "Standard deviation": run.sd, "5 %": run.p05, "Median": run.p50, "95 %": run.p95}
    text_table([{name: format_number(value) for name, value in statistics.items()}])
    together = f"with {run.correlations} rank correlations" if run.correlations else "taken as independent"
    st.caption(
        literal(
            f"Unit: {unit}. Standard error of the mean: {format_number(run.standard_error, 2)}. {run.plan.samples:,} "
            f"trials, random start {run.plan.seed}. {METHOD_TITLES[run.plan.method]} sampling of "
            f"{format_count(run.uncertain_inputs, 'input')}, {together}."
        )
    )


def _tornado(drivers: Tornado) -> None:
    chart(build_tornado(drivers))
    st.markdown(literal(tornado_sentence(drivers)))
    warn(drivers.warnings)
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

    top = result.indices[0]
    share = format_percent(min(1, max(0, top.first_order.value)))
    answer(
        Finding(f'Knowing "{top.parameter.title}" for sure would take away {share} of the variance.', result.warnings)
    )
    chart(build_sobol(result))
    helps = {
        "Alone": "The share of the variance that would go if this input alone were known.",
        "With others": "The share of the variance that would be left if all other inputs were known.",
    }
    rows = [
        {"Input": i.parameter.title, "Alone": words(i.first_order), "With others": words(i.total)}
        for i in result.indices
    ]
    table(rows, helps, name="sobol")
    st.caption(
        "Shares of the spread (Sobol indices), for independent inputs. "
        f"The 95 % intervals are from {result.base_samples:,} base samples."
    )
