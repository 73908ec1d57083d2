"""How sure are we, and what drives it?"""

from functools import partial

import streamlit as st

from engine.analysis.monte_carlo import simulate
from engine.analysis.sobol import sobol
from engine.analysis.tornado import tornado
from engine.render.charts.uncertainty import build_convergence
from engine.render.text.input_leads import simulation_lead
from engine.render.text.speech import spoken
from pages.ui.errors import guarded
from pages.ui.exceedance import exceedance_view
from pages.ui.frame import finish, offer_sample, page, pick_measure
from pages.ui.lead import lead, notes
from pages.ui.pictures import chart
from pages.ui.simulation import kept_result, plan_fields
from pages.ui.words import open_tab, warn
from pages.views.monte_carlo.correlation_editor import correlation_editor
from pages.views.monte_carlo.results import show_sobol, show_spread

with page("Monte Carlo and tornado", "How sure are we, and what drives it?") as view:
    if not view.compiled.measures:
        offer_sample("There is nothing to simulate yet. Build a model first, and give its inputs low and high values.")
        finish()
    with st.container(width=520):
        measure = pick_measure(view.compiled, hidden_label=True)
    function = view.compiled.function(measure.id)
    drivers = tornado(function)
    if not drivers.swings:
        warn(drivers.warnings)
        st.info("No input behind this result is uncertain yet. Give some a low and a high value.")
        st.page_link("pages/uncertainty.py", label="Go to Uncertainty", icon=":material/tune:")
        finish()
    remarks, pictures = st.container(), st.container()
    with st.expander("Trials and sampling"):
        plan = plan_fields()
    subject = function.study.fingerprint, measure.id, plan
    views = ["Spread and drivers", "Chance of exceeding", "Share of the spread", "Correlations", "Convergence"]
    run = None
    with remarks, guarded():
        best = spoken(drivers.best, measure.unit)
        run = kept_result("simulation", subject, partial(simulate, function, plan), lambda: best)[measure.id]
        lead(found := simulation_lead(run, drivers), points_below=False)
        notes(found)
    with pictures, open_tab(views, "drivers") as name, guarded():
        if name == "Correlations":
            correlation_editor(view.study)
        elif name == "Share of the spread":
            show_sobol(kept_result("sobol", subject, lambda report: sobol(function, plan, report)))
        elif run and name == "Spread and drivers":
            show_spread(run, drivers)
        elif run and name == "Convergence":
            chart(build_convergence(run))
        elif run:
            exceedance_view(view.compiled, run)
