"""What do you want to find out?"""

import streamlit as st

from pages.ui import session
from pages.ui.frame import page_without_study
from pages.ui.opening import open_menu
from pages.views.start.studies import your_studies
from pages.views.start.tasks import task_cards

with page_without_study("Start"):
    # While the study on screen is unsaved, nothing here may replace it.
    locked = session.has_unsaved_changes()
    with st.container(horizontal=True, vertical_alignment="center", key="start_heading"):
        st.html('<div class="verdict"><h2>What do you want to find out?</h2></div>')
        with st.popover("Open a file or a table", disabled=locked, key=session.widget_key("open")):
            open_menu("A file")
    task_cards(locked)
    your_studies(locked)
