"""Saying that a page is taking long, and letting the user give up on it."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from engine.models.progress import reporting_progress
from engine.study.schema import Study

_SILENT_SECONDS, _SECONDS_BETWEEN = 1.0, 0.25


class Cancelled(Exception):
    """No BowknotError, which an analysis would take for a fault of the study and might keep."""


def go_on_after_all() -> None:
    st.session_state.pop("stopped", None)


@contextmanager
def working_on(study: Study) -> Iterator[None]:
    """Each message also lets Streamlit cut the page short for a newer click."""
    is_stopped = st.session_state.get("stopped") == study.fingerprint
    if is_stopped:
        st.button("Work it out after all", on_click=go_on_after_all)
    with st.container(key="working", horizontal=True, vertical_alignment="center"):
        status, button = st.empty(), st.empty()
    started, told = time.monotonic(), 0.0

    def report(step: str) -> None:
        nonlocal told
        now = time.monotonic()
        if now - started < _SILENT_SECONDS or now - told < _SECONDS_BETWEEN:
            return
        if is_stopped:
            raise Cancelled('This takes long, and was cancelled. Press "Work it out after all" to go on.')
        status.info(f"{step}: {now - started:.0f} s so far. You can go on meanwhile.")
        if not told:
            button.button("Cancel", on_click=st.session_state.update, args=({"stopped": study.fingerprint},))
        told = now

    with reporting_progress(report):
        yield
    if told:
        status.empty()
        button.empty()
