"""The list of pages."""

import streamlit as st
from streamlit.navigation.page import StreamlitPage

from engine.resources import DASHBOARD

_SECTIONS = {
    "Study": [("overview", "Overview", "home")],
    "Model": [("trees", "Trees", "account_tree")],
    "Inputs": [("uncertainty", "Uncertainty", "tune")],
    "Analyse": [("monte_carlo", "Monte Carlo and tornado", "bar_chart")],
    "Decide": [("loss_comparison", "Loss comparison", "balance")],
}


def navigation() -> StreamlitPage:
    st.set_page_config(page_title="Bowknot", layout="wide", initial_sidebar_state=240)
    st.session_state["navigation_ready"] = True
    return st.navigation(
        {
            section: [
                st.Page(DASHBOARD / "pages" / f"{name}.py", title=title, icon=f":material/{icon}:")
                for name, title, icon in pages
            ]
            for section, pages in _SECTIONS.items()
        }
    )


def ensure_navigation() -> None:
    """If a fresh server's first visit is to a sub-page, Streamlit runs that page and skips app.py."""
    if not st.session_state.get("navigation_ready"):
        navigation()
        st.rerun()
