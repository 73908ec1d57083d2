"""Exporting the study."""

import streamlit as st

from engine.edits.elements import fresh_id
from engine.formats.files import WRITERS
from engine.formats.workbook import write_template
from engine.study.schema import Study
from pages.ui.fields import pick
from pages.ui.saving import download
from pages.ui.simulation import kept_result
from pages.ui.words import warn

_FORMATS = {".xlsx": "Excel workbook: the whole study", ".xml": "Open-PSA: the trees, for other tools"}


def export_form(study: Study) -> None:
    with st.container(horizontal=True):
        download(study, "download")
        st.download_button("Download a blank workbook", write_template, "template.xlsx", on_click="ignore")
    suffix = pick("Format", _FORMATS, "export_format")
    with st.spinner("Writing the file"):
        content, losses = kept_result("export", (study.fingerprint, suffix), lambda _: WRITERS[suffix](study))
    warn(losses)
    name = fresh_id(study.name, (), "study") + suffix
    st.download_button("Download", content, name, type="primary", on_click="ignore")
