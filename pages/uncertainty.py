"""What do we know about each input?"""

import streamlit as st

from engine.render.text.summary import input_rows, origin
from pages.ui.element_fields import element_text
from pages.ui.fields import pick
from pages.ui.frame import offer_sample, page
from pages.ui.words import answer, downloads, literal, open_tab
from pages.views.uncertainty import opinion_editors
from pages.views.uncertainty.distribution_form import distribution_view
from pages.views.uncertainty.parameter_table import parameter_table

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
