"""Every parameter in one editable table."""

import pandas as pd
import streamlit as st

from engine.formats.numbers import editable_number
from engine.study.edits import put
from engine.study.parameters import Parameter
from engine.study.schema import Study

from . import session
from .fields import optional_number
from .words import literal

_NUMBERS = {"Best": "value", "Low": "low", "High": "high"}
_TEXTS = {"Input": "name", "Source": "source"}


def _row(parameter: Parameter) -> dict[str, str]:
    shape = parameter.shape.title if parameter.shape else "from a result" if parameter.derived else "certain"
    numbers = {column: editable_number(getattr(parameter, field)) for column, field in _NUMBERS.items()}
    return {
        "Input": parameter.title,
        **numbers,
        "Unit": parameter.unit,
        "Distribution": shape,
        "Source": parameter.source,
    }


def parameter_table(study: Study) -> None:
    """The editor keeps its key through its own edits, so that fast typing is not lost, and resets on any other."""
    state = st.session_state.setdefault("parameter_table", {"round": 0, "seen": None, "applied": {}})
    if state["seen"] != study.fingerprint:
        state.update(round=state["round"] + 1, seen=study.fingerprint, applied={})
    key = f"parameters:{state['round']}"
    if key not in st.session_state:
        state["applied"] = {}

    def commit() -> None:
        cells = {(int(r), c): v for r, row in st.session_state[key]["edited_rows"].items() for c, v in row.items()}
        fresh = {cell: text for cell, text in cells.items() if (cell, text) not in state["applied"].items()}

        def change(now: Study) -> Study:
            changes: dict[str, dict[str, object]] = {}
            for (row, column), text in fresh.items():
                parameter = study.parameters[row]
                st.session_state["parameter"] = parameter.id
                place = f'"{parameter.title}", {column}'
                value = optional_number(text, place) if column in _NUMBERS else (text or "").strip()
                changes.setdefault(parameter.id, {})[(_NUMBERS | _TEXTS)[column]] = value
            return put(now, *(now.parameter(name).changed(**fields) for name, fields in changes.items()))

        summary = "; ".join(
            f'{study.parameters[r].title}: set "{c}" to "{text or ""}"' for (r, c), text in fresh.items()
        )
        if session.edit(change, summary[:300], key):
            state.update(seen=session.tab().head.study.fingerprint, applied=cells)

    st.data_editor(
        pd.DataFrame([_row(parameter) for parameter in study.parameters]),
        key=key,
        on_change=commit,
        hide_index=True,
        height=min(250, 38 + 35 * len(study.parameters)),
        disabled=("Unit", "Distribution"),
        column_config={
            "Input": st.column_config.TextColumn(width=270),
            **{column: st.column_config.TextColumn(width=95) for column in (*_NUMBERS, "Unit", "Distribution")},
        },
    )
    if refused := session.tab().errors.get(key):
        st.error(literal(f"Not stored: the results still use the earlier values. {refused}"))
