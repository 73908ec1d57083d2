"""Slides and the report."""

from collections.abc import Callable, Hashable
from datetime import date
from functools import partial

import streamlit as st

from engine.analysis.monte_carlo import Plan
from engine.edits.elements import fresh_id
from engine.render.report.document import write_report
from engine.render.report.slides import write_slides
from engine.render.report.template import TemplateFile
from engine.study.schema import Study
from pages.ui import session
from pages.ui.element_fields import title_block_fields
from pages.ui.errors import guarded
from pages.ui.simulation import kept_result
from pages.ui.words import card, literal, warn

Writer = Callable[[Callable[[float], None]], tuple[bytes, list[str]]]


def _report(
    study: Study, plan: Plan, measure_id: str | None, version: int | None, progress: Callable[[float], None]
) -> tuple[bytes, list[str]]:
    """The reader's browser draws the report's text, so there is no font to warn of."""
    return write_report(study, plan, measure_id, version, progress).encode(), []


def _template() -> TemplateFile | None:
    """It is kept for as long as the browser's tab, as an upload field forgets its file when the page changes."""

    def take() -> None:
        file = st.session_state["template_upload"]
        st.session_state["slide_template"] = file and TemplateFile(file.name, file.getvalue())

    hint = "The slides take its layouts, fonts, colours and size. Its own slides are left out."
    label = "Your company's template (.pptx or .potx), if you have one"
    uploaded = st.file_uploader(label, key="template_upload", help=hint, on_change=take)
    template: TemplateFile | None = st.session_state.get("slide_template")
    if template and not uploaded:
        st.button(f"Stop using {literal(template.name)}", on_click=st.session_state.pop, args=("slide_template",))
    return template


def _offer(study: Study, name: str, suffix: str, subject: Hashable, write: Writer) -> None:
    content, warnings = kept_result(name, subject, write)
    warn(warnings)
    file = f"{fresh_id(study.name, (), 'study')}.{suffix}"
    st.download_button(f"Download the {name}", content, file, type="primary", on_click="ignore")


def papers_view(study: Study, plan: Plan, measure_id: str | None) -> None:
    title_block_fields(study)
    st.caption("Both cover the saved study, and not what is being tried on screen.")
    version, (left, right) = session.version(), st.columns(2)
    subject = study.fingerprint, measure_id, version, date.today()
    with left, card("Slides for a board", height="stretch"), guarded():
        st.markdown(
            "The answer first, then the whole risk, the price, the assumptions, how sure, and what would flip it."
        )
        template = _template()
        write = partial(write_slides, study, plan, measure_id, version, template=template)
        _offer(study, "slides", "pptx", (subject, template), write)
    with right, card("The full report", height="stretch"), guarded():
        st.markdown("One file that opens offline. For a PDF, print it from the browser on A4.")
        _offer(study, "report", "html", subject, partial(_report, study, plan, measure_id, version))
