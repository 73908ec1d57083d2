"""Slides and the report."""

from collections.abc import Callable
from datetime import date
from functools import partial

import streamlit as st

from engine.analysis.monte_carlo import Plan
from engine.edits.elements import fresh_id
from engine.render.report.document import write_report
from engine.render.report.slides import write_slides
from engine.study.schema import Study
from pages.ui import session
from pages.ui.element_fields import title_block_fields
from pages.ui.frame import guarded
from pages.ui.simulation import kept_result
from pages.ui.words import warn


def _report(
    study: Study, plan: Plan, measure_id: str | None, version: int | None, progress: Callable[[float], None]
) -> tuple[bytes, list[str]]:
    """The reader's browser draws the report's text, so there is no font to warn of."""
    return write_report(study, plan, measure_id, version, progress).encode(), []


_PAPERS: dict[str, tuple[Callable[..., tuple[bytes, list[str]]], str, str]] = {
    "slides": (
        write_slides,
        "pptx",
        "The steps of this page with charts that you can edit, the actions and the sources.",
    ),
    "report": (_report, "html", "One file that opens offline. For a PDF, print it from the browser on A4."),
}


def papers_view(study: Study, plan: Plan, measure_id: str | None) -> None:
    title_block_fields(study)
    st.caption("Both cover the saved study, and not what is being tried on screen.")
    version = session.version()
    for column, (name, (write, suffix, words)) in zip(st.columns(2), _PAPERS.items(), strict=True):
        with column, guarded():
            st.markdown(words)
            subject = study.fingerprint, measure_id, version, date.today()
            content, warnings = kept_result(name, subject, partial(write, study, plan, measure_id, version))
            warn(warnings)
            file = f"{fresh_id(study.name, (), 'study')}.{suffix}"
            st.download_button(f"Download the {name}", content, file, type="primary", on_click="ignore")
