"""What do our records say?"""

import streamlit as st

from pages.ui.errors import guarded
from pages.ui.frame import page
from pages.views.fitting.choices import choose_records
from pages.views.fitting.rates import rates_view
from pages.views.fitting.results import fit_view
from pages.views.fitting.source import choose_table

with page("Fit data", "What do our records say?") as view:
    inputs, results = st.columns([1, 2.5], gap="medium")
    with inputs:
        loaded = choose_table(results)
    if loaded and loaded.rates:
        rates_view(view.study, loaded, inputs, results)
    elif loaded:
        with inputs:
            choice = choose_records(loaded)
        with results, guarded():
            fit_view(view.study, loaded, choice)
