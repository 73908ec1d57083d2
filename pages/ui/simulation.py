"""Settings for a simulation, and keeping its result only while it is current."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar

import streamlit as st

from engine.analysis.monte_carlo import Plan
from engine.analysis.sampling import METHOD_TITLES
from engine.formats.numbers import parse_whole_number
from engine.study.schema import Study

from .fields import pick

T = TypeVar("T")
_QUICK_PARAMETERS, _QUICK_TRIALS = 60, 50_000


def plan_fields() -> tuple[Plan, bool]:
    """The plan, and whether Run was clicked. Meant for a horizontal container."""
    keep: dict[str, Any] = {"persist_state": "session", "width": 110}
    trials = st.text_input("Trials", str(Plan.samples), key="trials", **keep)
    seed = st.text_input("Seed", "0", key="seed", help="The same seed repeats the same result.", **keep)
    with st.container(width=180):
        method: Any = pick("Sampling", {str(key): title for key, title in METHOD_TITLES.items()}, "sampling")
    clicked = st.button("Run", type="primary")
    return Plan(parse_whole_number(trials, "Trials"), parse_whole_number(seed, "Seed"), method), clicked


def current_result(
    name: str, study: Study, subject: Hashable, plan: Plan, clicked: bool, run: Callable[[Callable[[float], None]], T]
) -> T | None:
    """The result for exactly these inputs. Small jobs run unasked; an outdated result is never returned."""
    inputs = study.fingerprint, subject, plan
    kept = st.session_state.get(name)
    if kept and kept[0] == inputs:
        return kept[1]
    slot = st.empty()
    if not clicked and (len(study.parameters) > _QUICK_PARAMETERS or plan.samples > _QUICK_TRIALS):
        slot.info("The inputs have changed since the last run. Press Run." if kept else "Press Run to simulate.")
        return None

    def report(share: float) -> None:
        slot.progress(share, f"Simulating {plan.samples:,} trials. Changing any setting cancels this.")

    report(0)
    try:
        st.session_state[name] = inputs, run(report)
    finally:
        slot.empty()
    return st.session_state[name][1]
