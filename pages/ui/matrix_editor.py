"""Editing the study's risk matrix."""

from collections.abc import Callable

import streamlit as st

from engine.sheets.criteria import Bands, Categories, MatrixCells
from engine.study.criteria import NORDGARD_MATRIX, ORDINARY_MATRIX, RiskMatrix
from engine.study.schema import Study

from .fields import action, text_field
from .session import Change
from .sheet import sheet
from .words import open_tab

_PRESETS = {"Start from a 5 × 5 matrix": ORDINARY_MATRIX, "Use Nordgård's matrix": NORDGARD_MATRIX}


def _setting(matrix: RiskMatrix | None) -> Change:
    return lambda study: study.changed(matrix=matrix)


def offer_matrix(unit: str = "") -> None:
    st.info("This study has no risk matrix. Start from one of these, and change what you like.")
    with st.container(horizontal=True):
        for label, preset in _PRESETS.items():
            action(label, _setting(preset.changed(unit=unit)), "Added a risk matrix", label)


def matrix_editor(study: Study, matrix: RiskMatrix) -> None:
    def setting(name: str) -> Callable[[str], Change]:
        return lambda text: lambda now: now.changed(matrix=now.matrix and now.matrix.changed(**{name: text}))

    with open_tab(["Severity", "Frequency", "Categories and actions", "Cells"], "matrix_editor") as name:
        if name == "Severity":
            text_field("Unit of severity", matrix.unit, "|matrix_unit", setting("unit"))
            st.caption("From the mildest up: the consequence of one event at which each class starts.")
            sheet(Bands(study, "severities"))
        elif name == "Frequency":
            st.caption("From the rarest up: the frequency, per year, at which each class starts.")
            sheet(Bands(study, "frequencies"))
        elif name == "Cells":
            sheet(MatrixCells(study))
        else:
            st.caption("From the worst down.")
            sheet(Categories(study))
    text_field("Where the matrix comes from", matrix.notes, "|matrix_notes", setting("notes"))
    action("Remove the matrix", _setting(None), "Removed the risk matrix", "remove_matrix")
