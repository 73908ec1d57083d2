"""Settings for a simulation, and keeping its result only while it is current."""

import time
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import streamlit as st

from engine.analysis.monte_carlo import Plan
from engine.formats.numbers import parse_whole_number
from engine.sampling.sampler import METHOD_TITLES

from .fields import pick
from .words import answer

_SILENT_SECONDS = 0.3


def plan_fields(method: Any = None) -> Plan:
    """A given method of sampling is not offered as a choice."""
    keep: dict[str, Any] = {"persist_state": "session", "width": 130}
    with st.container(horizontal=True):
        trials = st.text_input("Trials", str(Plan.samples), key="trials", **keep)
        hint = "The seed: the same number gives the same random trials again."
        seed = st.text_input("Random start", "0", key="seed", help=hint, **keep)
        with st.container(width=180):
            method = method or pick("Sampling", {str(key): title for key, title in METHOD_TITLES.items()}, "sampling")
    return Plan(parse_whole_number(trials, "Trials"), parse_whole_number(seed, "Random start"), method)


@contextmanager
def showing_progress(meanwhile: Callable[[], str] | None = None) -> Iterator[Callable[[float], None]]:
    """Gives a function that takes the share done. Once that shows, floating, any click cuts the work short.

    `meanwhile` gives the answer at the best estimates, which is shown while the ranges are worked out.
    """
    st.session_state["cards"] += 1
    slot, started = st.container(key=f"progress_{st.session_state['cards']}").empty(), time.monotonic()
    point_answer = cache(meanwhile) if meanwhile else None

    def report(share: float) -> None:
        if time.monotonic() - started > _SILENT_SECONDS:
            with slot.container():
                if point_answer:
                    answer(f"At the best estimates, until the ranges are in: {point_answer()}")
                st.progress(share, "Working it out. You can go on meanwhile.")

    try:
        yield report
    finally:
        slot.empty()


def kept_result[T](
    name: str, inputs: Hashable, run: Callable[[Callable[[float], None]], T], meanwhile: Callable[[], str] | None = None
) -> T:
    """The result for exactly these inputs."""
    kept = st.session_state.get(f"kept:{name}")
    if kept and kept[0] == inputs:
        return kept[1]
    with showing_progress(meanwhile) as progress:
        result = run(progress)
    st.session_state[f"kept:{name}"] = inputs, result
    return result
