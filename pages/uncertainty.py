"""What do we know about each input?"""

import streamlit as st

from engine.render.text.input_leads import inputs_lead
from engine.render.text.summary import input_rows, origin
from engine.sheets.parameters import Inputs
from pages.ui.frame import finish, offer_sample, page
from pages.ui.lead import lead
from pages.ui.sheet import sheet
from pages.ui.words import downloads, literal, open_tab
from pages.views.uncertainty import opinion_editors
from pages.views.uncertainty.distribution_form import distribution_view

with page("Uncertainty", "What do we know about each input?") as view:
    study = view.study
    if not study.parameters:
        offer_sample("There are no inputs yet. Every number that you type into a model will be listed here.")
        finish()
    lead(inputs_lead(study), compact=True)
    chosen = ("parameter", st.session_state.get("parameter", ""))
    parameter = study.parameter(chosen[1]) if chosen in study.index.elements else study.parameters[0]
    inputs, preview = st.columns([5, 2])
    with inputs:
        sheet(Inputs(study), reserve=215, selects="parameter")
        downloads(lambda: input_rows(study), "inputs")
    with preview:
        st.markdown(f"**{literal(parameter.title)}**")
        if parameter.derived:
            st.info(literal(f"This number is {origin(study, parameter)}. It gets its uncertainty from there."))
        else:
            distribution_view(study, parameter)
        if view.alternative:
            st.caption("These are the baseline's values. Alternatives are edited under Loss comparison.")
    if not parameter.derived:
        st.subheader(literal(f'More on "{parameter.title}"'), anchor=False)
        with open_tab(["Fuzzy opinions", "Evidence", "Update with records"], "knowledge") as name:
            if name == "Fuzzy opinions":
                opinion_editors.fuzzy_editor(study, parameter)
            elif name == "Evidence":
                opinion_editors.evidence_editor(study, parameter)
            else:
                opinion_editors.update_form(parameter)
    with st.expander("Half to double: ranges for many inputs at once"):
        opinion_editors.spread_form(study)
    with st.expander("Scales of words"):
        opinion_editors.scale_editor(study)
