"""Rates from counts and exposure, compared."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from engine.fitting.columns import column_for
from engine.fitting.estimates import rate_estimate
from engine.fitting.rates import INTERVAL_METHOD, read_rates
from engine.render.charts.fitting import MOST_RATES, build_rates
from engine.render.text.fitting import rate_rows, rate_sentence
from engine.render.text.flags import without_flags
from engine.render.text.lead import Lead
from engine.study.errors import BowknotError
from engine.study.schema import Study
from engine.study.units import rate_unit
from pages.ui.errors import guarded
from pages.ui.fields import pick
from pages.ui.lead import lead
from pages.ui.pictures import chart
from pages.ui.words import literal, open_tab, table, warn

from .source import Loaded
from .use import use_rate

_MOST_SOURCES = 1000


def rates_view(study: Study, loaded: Loaded, inputs: DeltaGenerator, results: DeltaGenerator) -> None:
    records = loaded.table
    with inputs:
        events = loaded.column("Events", "events", column_for(records, "events"), "How many happened. Zero is fine.")
        hint = "How much was watched in all: hours of operation, or km times years."
        exposure = loaded.column("Exposure", "exposure", column_for(records, "exposure"), hint)
        unit = loaded.unit("Unit of exposure", exposure, "hours, years, km yr")
    with results, guarded():
        if len(records.rows) > _MOST_SOURCES:
            st.info(f"Rates are compared for up to {_MOST_SOURCES:,} sources. Add up the rows of each source first.")
            return
        if events is None or exposure is None:
            st.info("Choose the columns that hold the events and the exposure.")
            loaded.preview()
            return
        try:
            rates = read_rates(records, events, exposure)
        except BowknotError as error:
            st.error(literal(without_flags(error)))
            return
        names = {str(line): rate.name for line, rate in zip(records.lines, rates, strict=True)}
        with st.container(width=400):
            rate = rates[list(names).index(pick("Source", names, "fit_rate"))]
        lead(Lead(rate_sentence(rate, unit).rstrip(".")), compact=True)
        with st.container():
            warn(records.warnings)
        with open_tab(["Chart", "Table", "Use in study"], "fit:rate_tab") as tab:
            if tab == "Chart":
                chart(build_rates(rates, rate_unit(unit)))
                if len(rates) > MOST_RATES:
                    st.caption(f"The first {MOST_RATES} of {len(rates):,} sources. The table has them all.")
            elif tab == "Table":
                table(rate_rows(rates, unit), name="rates")
            else:
                use_rate(study, rate_estimate(rate, unit, records.place))
                return
            st.caption(literal(f"Intervals: {INTERVAL_METHOD}. They assume independent events at a constant rate."))
