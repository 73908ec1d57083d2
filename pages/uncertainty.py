"""What do we know about each input?"""

import numpy as np
import streamlit as st

from engine.analysis.sampling import marginal
from engine.formats.numbers import format_number, format_quantity
from engine.render.charts import build_distribution
from engine.render.summary import input_rows, origin
from engine.study.parameters import Parameter
from engine.study.schema import Study
from pages.ui import opinion_editors
from pages.ui.distribution_form import distribution_form
from pages.ui.element_fields import element_number, element_text, range_fields
from pages.ui.fields import pick
from pages.ui.frame import guarded, offer_sample, page
from pages.ui.parameter_table import parameter_table
from pages.ui.simulation import chart
from pages.ui.words import answer, downloads, literal, open_tab, warn


def distribution_view(study: Study, parameter: Parameter) -> None:
    form, preview = st.columns(2, gap="large")
    with form:
        best, ends = st.columns([1, 2])
        with best:
            element_number("Best estimate", parameter, "value")
        with ends:
            range_fields(parameter)
        distribution_form(parameter)
        element_text("Source", parameter, "source", long=True)
    with preview, guarded():
        if distribution := marginal(study, parameter):
            chart(build_distribution(distribution))
            low, high = distribution.quantile(np.array([0.05, 0.95]))
            mean = format_quantity(distribution.mean, parameter.unit)
            st.markdown(literal(f"Mean {mean}; 90 % of it lies from {format_number(low)} to {format_number(high)}."))
            warn(distribution.warnings())
        else:
            st.info("Monte Carlo takes this input as certain. Give it a low and a high value, or a distribution.")


with page("Uncertainty") as view:
    study = view.study
    if not study.parameters:
        offer_sample("There are no inputs yet. Every number that you type into a model will be listed here.")
        st.stop()
    uncertain = sum(bool(p.family() or p.fuzzy or p.evidence) for p in study.parameters)
    answer(f"{uncertain} of {len(study.parameters)} inputs are uncertain. A low and a high value are enough to say so.")
    if view.alternative:
        st.caption("These are the baseline's values. Alternatives are edited under Loss comparison.")
    parameter_table(study)
    downloads(input_rows(study), "inputs")
    parameter = study.parameter(pick("Input", {p.id: p.title for p in study.parameters}, "parameter"))
    with open_tab(["Range and distribution", "Fuzzy opinions", "Evidence", "Update with records"], "knowledge") as name:
        if parameter.derived:
            st.info(literal(f"This number is {origin(study, parameter)}. It gets its uncertainty from there."))
            element_text("Source", parameter, "source", long=True)
        elif name == "Fuzzy opinions":
            opinion_editors.fuzzy_editor(study, parameter)
        elif name == "Evidence":
            opinion_editors.evidence_editor(study, parameter)
        else:
            if name == "Update with records":
                opinion_editors.update_form(parameter)
            distribution_view(study, parameter)
    with st.expander("Half to double: ranges for many inputs at once"):
        opinion_editors.spread_form(study)
    with st.expander("Scales of words"):
        opinion_editors.scale_editor(study)
