"""Every barrier of the study, with what it is worth."""

import streamlit as st

from engine.render.text.barriers import largest_rises, register_rows, uses_in_brief
from engine.sheets.barriers import Barriers
from engine.sheets.base import Column

from .frame import View
from .sheet import Results, sheet
from .words import downloads

_WITHOUT = "How many times higher the risk would be, for the result that rises most. Its cell lists them all."


def barrier_register(view: View) -> None:
    if not view.study.barriers:
        st.info("The barriers of all bow-ties and the layers of all LOPAs are listed here, once there are some.")
        return
    results: Results = {
        Column("without", "Risk without it", 70, "number", hint=_WITHOUT, readonly=True): largest_rises(view.compiled),
        Column("used", "Used in", 120, readonly=True): {one.id: uses_in_brief(one) for one in view.study.barriers},
    }
    sheet(Barriers(view.study), results, results_at=1)
    downloads(lambda: register_rows(view.compiled), "barriers")
