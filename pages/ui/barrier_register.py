"""Every barrier of the study, with what it is worth."""

import streamlit as st

from engine.render.text.barriers import register_rows, risk_without, uses_words
from engine.sheets.barriers import Barriers
from engine.sheets.base import Column

from .frame import View
from .sheet import sheet
from .words import downloads


def barrier_register(view: View) -> None:
    if not view.study.barriers:
        st.info("The barriers of all bow-ties and the layers of all LOPAs are listed here, once there are some.")
        return
    results = {
        Column("without", "Risk without it", 150, readonly=True): risk_without(view.compiled),
        Column("used", "Used in", 170, readonly=True): {one.id: uses_words(one) for one in view.study.barriers},
    }
    sheet(Barriers(view.study), results, results_at=1)
    downloads(lambda: register_rows(view.compiled), "barriers")
