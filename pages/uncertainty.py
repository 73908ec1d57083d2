"""What do we know about each input?"""

import numpy as np
import streamlit as st

from engine.analysis.sampling import marginal
from engine.formats.numbers import format_number, format_quantity
from engine.render.charts import build_distribution
from pages.ui.distribution_form import distribution_form
from pages.ui.element_fields import element_number, element_text, range_fields
from pages.ui.fields import pick
from pages.ui.frame import guarded, offer_sample, page
from pages.ui.parameter_table import parameter_table
from pages.ui.simulation import chart
from pages.ui.words import answer, literal, warn

with page("Uncertainty") as view:
    study = view.study
    if not study.parameters:
        offer_sample("There are no inputs yet. Every number that you type into a tree will be listed here.")
        st.stop()
    uncertain = sum(parameter.family() is not None for parameter in study.parameters)
    answer(f"{uncertain} of {len(study.parameters)} inputs are uncertain. A low and a high value are enough to say so.")
    if view.alternative:
        st.caption("These are the baseline's values. Alternatives are edited under Loss comparison.")
    parameter_table(study)
    form, preview = st.columns(2, gap="large")
    with form:
        parameter = study.parameter(pick("Input", {p.id: p.title for p in study.parameters}, "parameter"))
        if not parameter.derived:
            best, ends = st.columns([1, 2])
            with best:
                element_number("Best estimate", parameter, "value")
            with ends:
                range_fields(parameter)
            distribution_form(parameter)
        element_text("Source", parameter, "source", long=True)
    with preview, guarded():
        if parameter.derived:
            st.info("This number is another model's result, and gets its uncertainty from that model's inputs.")
        elif distribution := marginal(study, parameter):
            chart(build_distribution(distribution))
            low, high = distribution.quantile(np.array([0.05, 0.95]))
            mean = format_quantity(distribution.mean, parameter.unit)
            st.markdown(literal(f"Mean {mean}; 90 % of it lies from {format_number(low)} to {format_number(high)}."))
            warn(distribution.warnings())
        else:
            st.info("This input is taken as certain. Give it a low and a high value, or a distribution.")
        if parameter.source:
            st.caption(literal(f"Source: {parameter.source}"))
