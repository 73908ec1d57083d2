"""Every parameter in one editable table."""

import streamlit as st

from engine.formats.cells import cell, with_cells
from engine.study.parameters import Parameter
from engine.study.schema import Study
from pages.ui.grid import Row, grid

_FIELDS = {"Input": "name", "Best": "value", "Low": "low", "High": "high", "Source": "source"}


def _row(study: Study, parameter: Parameter) -> Row:
    shape = parameter.shape.title if parameter.shape else "from a result" if parameter.derived else "certain"
    numbers = {column: cell(study, parameter, _FIELDS[column]) for column in ("Best", "Low", "High")}
    about = {"Unit": parameter.unit, "Distribution": shape, "Source": parameter.source}
    return {"Input": parameter.title, **numbers, **about}


def parameter_table(study: Study) -> None:
    def store(now: Study, position: int, typed: Row) -> Study:
        parameter = now.parameter(study.parameters[position].id)
        st.session_state["parameter"] = parameter.id
        return with_cells(now, parameter, {_FIELDS[column]: text for column, text in typed.items()})

    narrow = dict.fromkeys(("Best", "Low", "High", "Unit", "Distribution"), st.column_config.TextColumn(width=95))
    grid(
        "parameters",
        [_row(study, parameter) for parameter in study.parameters],
        store,
        height=min(250, 38 + 35 * len(study.parameters)),
        disabled=("Unit", "Distribution"),
        column_config={"Input": st.column_config.TextColumn(width=270), **narrow},
    )
