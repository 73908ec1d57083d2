"""What is in this study, and what are its headline risks?"""

import streamlit as st

from pages.ui.element_fields import study_fields
from pages.ui.frame import guarded, offer_sample, page
from pages.ui.words import folded, literal
from pages.views.overview import backups, exchange, importing, library
from pages.views.overview.headlines import show_actions, show_headlines, show_model

with page("Overview") as view:
    study = view.study
    library.toolbar()
    for name, form in (("Import a table", importing.import_form), ("Export", exchange.export_form)):
        if st.session_state.get("exchange") == name:
            with st.container(border=True), guarded():
                form(study)
    if study.question:
        st.subheader(literal(study.question), anchor=False)
    with st.container(), guarded():
        if study.models:
            show_headlines(view.compiled)
    show_actions(study)
    with st.container(), guarded():
        if study.models:
            show_model(view.compiled)
        elif study.hazop_rows:
            st.info(f"This study has a HAZOP worksheet of {len(study.hazop_rows)} rows, and no model yet.")
            st.page_link("pages/hazop_lopa.py", label="Go to HAZOP and LOPA")
        else:
            offer_sample("This study is empty. Start on any page under Model, import a table, or look at a sample.")
    if study.notes:
        st.markdown(literal(study.notes))
    with st.expander("Name, question and settings"):
        study_fields(study)
        library.copy_and_delete(study)
    with folded("History", "history") as is_open, guarded():
        if is_open:
            library.history()
    with folded("Backups", "backups") as is_open, guarded():
        if is_open:
            backups.backups()
