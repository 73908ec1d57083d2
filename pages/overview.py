"""What is this study's answer, and what needs attention?"""

import streamlit as st

from engine.analysis.monte_carlo import Plan
from engine.render.text.standing import Standing
from pages.ui import session
from pages.ui.comparing import their_file
from pages.ui.element_fields import study_fields
from pages.ui.errors import guarded
from pages.ui.frame import finish, offer_sample, page
from pages.ui.lead import lead, notes
from pages.ui.opening import IMPORTING
from pages.ui.simulation import showing_progress
from pages.ui.words import card, folded, literal
from pages.views.overview import backups, colleague, importing, library
from pages.views.overview.headlines import show_actions, show_checks, show_model, show_results, show_warnings

if session.is_first_visit():
    st.switch_page("pages/start.py")

with page("Overview", "What does this study say?") as view:
    if (file := their_file()) and not st.session_state.get(IMPORTING):
        colleague.comparison_view(file)
        finish()
    study, standing = view.study, Standing(view.compiled, Plan())
    with st.container():
        if st.session_state.get(IMPORTING):
            with card("Import a table"), guarded():
                st.button("Close", key="close", on_click=st.session_state.pop, args=(IMPORTING, ""))
                importing.import_form(study)
    remarks = st.container()
    with st.container(), guarded():
        if study.models:
            show_results(standing)
        elif study.hazop_rows:
            st.page_link("pages/hazop_lopa.py", label="Go to HAZOP and LOPA")
        else:
            offer_sample("This study is empty. Start on any page under Model, import a table, or look at a sample.")
    said: tuple[str, ...] = ()
    with remarks, guarded():
        with showing_progress() as progress:
            found = standing.lead(progress)
        lead(found, points_below=False)
        notes(found)
        said = found.warnings
    with st.container(), guarded():
        if study.models:
            show_warnings(standing, said)
    checks = st.container()
    show_actions(study)
    with st.container(), guarded():
        if study.models:
            show_model(standing)
    with st.container():
        if study.notes:
            card("Notes").markdown(literal(study.notes))
    with st.expander("Name, question and settings"):
        study_fields(study)
        library.copy_and_delete(study)
    with folded("History", "history") as is_open, guarded():
        if is_open:
            library.history()
    with folded("Backups", "backups") as is_open, guarded():
        if is_open:
            backups.backups()
    with checks, guarded():
        show_checks(study)
