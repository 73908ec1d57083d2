"""The bar above every page: the study, the alternative, open checks, saving, undo, import and export."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from engine.outbox import step_through_history
from engine.study.schema import Study
from engine.workspace import Workspace

from . import outbox, session
from .errors import guarded
from .exporting import export_menu
from .fields import pick
from .opening import IMPORTING, OVERVIEW, open_menu
from .words import literal


def bar(study: Study) -> tuple[str | None, DeltaGenerator]:
    """Gives the alternative that is chosen, and the place for the checks, which are weighed after the page."""
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False, key="bar"):
        _study_menu(study)
        with st.container(key="alternative_shown", width="content"):
            options = {"": "Baseline"} | {alternative.id: alternative.title for alternative in study.alternatives}
            chosen = pick("Alternative shown", options, "alternative", hidden_label=True)
        checks = st.container(key="open_checks", width="content")
        with st.container(key="saving"):
            outbox.courier()
        _history_buttons()
        st.button("Import a table", on_click=outbox.go_to_page, args=(OVERVIEW,), kwargs={IMPORTING: "yes"})
        menu = st.popover("Export", key=session.widget_key("export"), on_change="rerun")
        with menu, st.container(width=440), guarded():
            if menu.open:
                export_menu(study)
    return chosen or None, checks


def _study_menu(study: Study) -> None:
    """While the study on screen is unsaved, nothing here may replace it."""
    with st.container(key="study_menu", width="content"):
        menu = st.popover(
            literal(study.name or "Untitled study"),
            type="tertiary",
            disabled=session.has_unsaved_changes(),
            key=session.widget_key("study"),
            on_change="rerun",
        )
        with menu, st.container(width=440), guarded():
            if menu.open:
                st.button("New study", on_click=session.create, args=(Study(), "Started an empty study"))
                open_menu()


def _history_buttons() -> None:
    current = session.tab()
    for label, possible, hint in (
        ("Undo", current.head.undoes, current.head.undoes),
        ("Redo", current.head.can_redo, None),
    ):
        st.button(
            label,
            help=hint and literal(f"Take back: {hint}"),
            disabled=not possible or bool(current.unsaved or outbox.mail().failure),
            on_click=session.attempt,
            args=(_step_through_history, label.lower()),
        )


def _step_through_history(action: str) -> None:
    """Edits that came with the click were made before it, so they are stored first."""
    stamp = outbox.mail().stamp
    outbox.receive()
    if outbox.mail().stamp != stamp:
        session.refresh()
    step_through_history(Workspace.of_user(), session.tab().head, action)
