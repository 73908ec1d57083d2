"""The list of pages."""

from collections import Counter

import streamlit as st
from streamlit.navigation.page import StreamlitPage

from engine.analysis.warm_up import load_kernels_in_background
from engine.resources import DASHBOARD
from engine.study.schema import Study

from .callbacks import protect_callbacks
from .components import WEB
from .markup import picture

# No icons: Streamlit would fetch a page's Material icon from the internet to use in the browser's tab.
_SECTIONS = {
    "": [("start", "Start"), ("overview", "Overview")],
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
_DEFAULT = "overview"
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


def address_of(name: str) -> str:
    """A page's address, relative to any other's."""
    return "./" if name == _DEFAULT else name


def page_list_style(study: Study) -> str:
    """CSS that gives each page under Model the number of this study's models that it edits, or dims it."""
    counts = Counter(MODEL_PAGES[model.kind][0] for model in study.models)
    rules = []
    for name, _ in _SECTIONS["Model"]:
        link = f'[data-testid="stSidebarNavLink"]:is([href$="/{name}"], [href*="/{name}?"])'
        if count := counts[f"pages/{name}.py"]:
            rules.append(f'{link}::after {{ content: "{count}" / ""; }}')
        elif not (name == "hazop_lopa" and study.hazop_rows):
            rules.append(f"{link}:not([aria-current=page]) p {{ color: var(--unused); }}")
    return f"<style>{''.join(rules)}</style>"


def navigation() -> StreamlitPage:
    mark = (WEB / "pictures" / "mark.svg").read_text(encoding="utf-8")
    st.set_page_config(page_title="Bowknot", page_icon=mark, layout="wide", initial_sidebar_state=208)
    # The browser clears a page as soon as another is asked for, but keeps what the main script has drawn.
    for name in ("page.css", "frame.css", "parts.css"):
        st.html(WEB / name)
    st.sidebar.html(f'<p class="brand">{picture("mark")}Bowknot</p>')
    protect_callbacks()
    load_kernels_in_background()
    return st.navigation(
        {
            section: [
                st.Page(DASHBOARD / "pages" / f"{name}.py", title=title, default=name == _DEFAULT)
                for name, title in pages
            ]
            for section, pages in _SECTIONS.items()
        },
        expanded=True,
    )
