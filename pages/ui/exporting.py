"""Exporting the study."""

import streamlit as st

from engine.analysis.monte_carlo import Plan
from engine.edits.elements import fresh_id
from engine.formats.files import WRITERS
from engine.formats.study_json import write_study
from engine.formats.workbook import write_template
from engine.study.schema import Study
lazy from engine.render.report.document import describe_report
lazy from engine.render.report.raster import letter_warnings
lazy from engine.render.report.slides import write_slides
lazy from engine.render.report.word.file import write_word
lazy from engine.render.workbook.writer import write_working

from . import session
from .fields import pick
from .outbox import go_to_page
from .saving import as_exported, download
from .simulation import kept_result
from .words import warn

PAPERS = "Slides and report"
"""The question on Review that gives them."""
_FORMATS = {".xlsx": "Excel: the study's data, to edit and open again", ".xml": "Open-PSA: the trees, for other tools"}


def _papers(study: Study) -> None:
    """Each is made when its button is pressed. Review has their settings."""
    plan, version, stem = Plan(), session.version(), fresh_id(study.name, (), "study")
    writers = {
        "Slides for a board": ("pptx", lambda: write_slides(study, plan, None, version)[0]),
        "The report in Word": ("docx", lambda: write_word(describe_report(study, plan, None, version))),
        "The working in Excel": ("xlsx", lambda: write_working(study, plan, version)[0]),
    }
    with st.container(horizontal=True):
        for label, (suffix, write) in writers.items():
            st.download_button(label, write, f"{stem}.{suffix}", type="primary", on_click="ignore")
        settings = {"question": PAPERS}
        hint = "Author and approver, your company's template, and the report as a web page"
        st.button(PAPERS, help=hint, on_click=go_to_page, args=("pages/review.py",), kwargs=settings)
    warn(letter_warnings(write_study(study), "this study's pictures"))


def export_menu(study: Study) -> None:
    _papers(study)
    study = as_exported(study)
    st.caption("The study itself")
    with st.container(horizontal=True):
        download(study, "download")
        st.download_button("Download a blank workbook", write_template, "template.xlsx", on_click="ignore")
    suffix = pick("Format", _FORMATS, "export_format")
    with st.spinner("Writing the file"):
        content, losses = kept_result("export", (study.fingerprint, suffix), lambda _: WRITERS[suffix](study))
    warn(losses)
    name = fresh_id(study.name, (), "study") + suffix
    st.download_button("Download", content, name, on_click="ignore")
