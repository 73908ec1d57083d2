"""Editing the study's risk matrix."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from engine.edits.hazop import with_matrix
from engine.study.criteria import NORDGARD_MATRIX, Band, RiskCategory, RiskMatrix
from engine.study.schema import Study

from .fields import action, text_field
from .grid import Row, record_form, table_form


def offer_matrix(unit: str = "") -> None:
    st.info("This study has no risk matrix. Start from Nordgård's, and change what you like.")
    preset = NORDGARD_MATRIX.changed(unit=unit)
    action("Use Nordgård's matrix", lambda now: now.changed(matrix=preset), "Added a risk matrix", "add_matrix")


def _changing(change: Callable[[RiskMatrix, Any], RiskMatrix]) -> Callable[[Study, Any], Study]:
    return lambda study, typed: with_matrix(study, change(study.matrix, typed)) if study.matrix else study


def matrix_editor(study: Study, matrix: RiskMatrix) -> None:
    severity, frequency, categories, cells = st.tabs(["Severity", "Frequency", "Categories and actions", "Cells"])
    summary = "Changed the risk matrix"
    with severity:
        unit = _changing(lambda now, text: now.changed(unit=text))
        text_field("Unit of severity", matrix.unit, "|matrix_unit", lambda text: lambda now: unit(now, text))
        st.caption("From the mildest up: the consequence of one event at which each class starts.")
        change = _changing(lambda now, bands: now.with_axes(severities=bands))
        record_form(study, "severities", Band, matrix.severities, change, summary)
    with frequency:
        st.caption("From the rarest up: the frequency, per year, at which each class starts.")
        change = _changing(lambda now, bands: now.with_axes(frequencies=bands))
        record_form(study, "frequencies", Band, matrix.frequencies, change, summary)
    with categories:
        st.caption("From the worst down.")
        change = _changing(lambda now, listed: now.with_axes(categories=listed))
        record_form(study, "categories", RiskCategory, matrix.categories, change, summary)
    with cells:
        names = [category.name for category in matrix.categories]
        columns = {str(n): (band.name, names) for n, band in enumerate(matrix.severities)}
        rows = [
            {"frequency": band.name, **dict(zip(columns, row, strict=True))}
            for band, row in zip(matrix.frequencies, matrix.cells, strict=True)
        ]

        def with_cells(now: RiskMatrix, typed: list[Row]) -> RiskMatrix:
            return now.changed(cells=[[row[column] for column in columns] for row in reversed(typed)])

        headings = {"frequency": ("Frequency", list[str]()), **columns}
        table_form("cells", rows[::-1], headings, _changing(with_cells), summary, False, ["frequency"])
    action("Remove the matrix", lambda now: now.changed(matrix=None), "Removed the risk matrix", "remove_matrix")
