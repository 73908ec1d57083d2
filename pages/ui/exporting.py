"""Exporting the study."""

import streamlit as st

from engine.edits.elements import fresh_id
from engine.formats.files import WRITERS
from engine.formats.workbook import write_template
from engine.study.schema import Study

from .fields import pick
from .outbox import go_to_page
from .saving import as_exported, download
from .simulation import kept_result
from .words import warn

PAPERS = "Slides and report"
"""The question on Review that gives them."""
_FORMATS = {".xlsx": "Excel: the study's data, to edit and open again", ".xml": "Open-PSA: the trees, for other tools"}


def export_menu(study: Study) -> None:
    study = as_exported(study)
    papers = {"question": PAPERS}
    st.button("Slides and report", type="primary", on_click=go_to_page, args=("pages/review.py",), kwargs=papers)
    with st.container(horizontal=True):
        download(study, "download")
        st.download_button("Download a blank workbook", write_template, "template.xlsx", on_click="ignore")
    suffix = pick("Format", _FORMATS, "export_format")
    with st.spinner("Writing the file"):
        content, losses = kept_result("export", (study.fingerprint, suffix), lambda _: WRITERS[suffix](study))
    warn(losses)
    name = fresh_id(study.name, (), "study") + suffix
    st.download_button("Download", content, name, on_click="ignore")
