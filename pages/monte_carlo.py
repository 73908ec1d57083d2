"""How sure are we, and what drives it?"""

import streamlit as st

from engine.analysis.monte_carlo import simulate
from engine.analysis.sobol import sobol
from engine.analysis.tornado import tornado
from pages.ui.frame import finish, guarded, offer_sample, page, pick_measure
from pages.ui.simulation import current_result, plan_fields
from pages.ui.words import open_tab, warn
from pages.views.monte_carlo.correlation_editor import correlation_editor
from pages.views.monte_carlo.results import show_simulation, show_sobol, show_tornado

with page("Monte Carlo and tornado") as view:
    if not view.compiled.measures:
        offer_sample("There is nothing to simulate yet. Build a model first, and give its inputs low and high values.")
        finish()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        measure = pick_measure(view.compiled)
        plan, clicked = plan_fields()
    function = view.compiled.function(measure.id)
    drivers = tornado(function)
    if not drivers.swings:
        warn(drivers.warnings)
        st.info("No input behind this result is uncertain yet. Give some a low and a high value.")
        st.page_link("pages/uncertainty.py", label="Go to Uncertainty", icon=":material/tune:")
        finish()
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
