"""The list of pages."""

import streamlit as st
from streamlit.navigation.page import StreamlitPage

from engine.analysis.warm_up import load_kernels_in_background
from engine.resources import DASHBOARD

from .callbacks import protect_callbacks

# No icons: Streamlit would fetch a page's Material icon from the internet to use in the browser's tab.
_SECTIONS = {
    "Study": [("overview", "Overview")],
    "Model": [
        ("trees", "Trees"),
        ("hazop_lopa", "HAZOP and LOPA"),
        ("equipment_losses", "Equipment losses"),
        ("pipeline", "Pipeline"),
    ],
    "Inputs": [("uncertainty", "Uncertainty"), ("fit_data", "Fit data")],
    "Analyse": [("monte_carlo", "Monte Carlo and tornado"), ("fuzzy_evidence", "Fuzzy and evidence")],
    "Decide": [("loss_comparison", "Loss comparison"), ("review", "Review")],
}
_TITLES = {name: title for pages in _SECTIONS.values() for name, title in pages}
MODEL_PAGES = {
    kind: (f"pages/{name}.py", _TITLES[name])
    for name, kinds in {
        "trees": ("fault_tree", "bow_tie"),
        "hazop_lopa": ("lopa", "safety_function"),
        "equipment_losses": ("equipment",),
        "pipeline": ("pipeline",),
        "fuzzy_evidence": ("rule_base",),
    }.items()
    for kind in kinds
}
"""For each kind of model: the path and title of the page that edits it."""


def navigation() -> StreamlitPage:
    st.set_page_config(page_title="Bowknot", layout="wide", initial_sidebar_state=240)
    protect_callbacks()
    load_kernels_in_background()
    return st.navigation(
        {
            section: [st.Page(DASHBOARD / "pages" / f"{name}.py", title=title) for name, title in pages]
            for section, pages in _SECTIONS.items()
        },
        expanded=True,
    )
