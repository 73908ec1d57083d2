"""Opening, starting and deleting studies, and going back in a study's history."""

from datetime import datetime
from functools import cache
from typing import Any

import streamlit as st

from engine.formats.files import open_contents, open_paths
from engine.render.text.history import revision_words
from engine.resources import samples
from engine.store.revisions import DamagedRevision
from engine.study.errors import BowknotError
from engine.study.schema import Study
from engine.workspace import Workspace
from pages.ui import session
from pages.ui.fields import pick
from pages.ui.frame import guarded
from pages.ui.saving import duplicate
from pages.ui.words import literal

from .importing import asks_first

_REVISIONS_LISTED, _WITH_RESULTS = 40, 8


def _when(moment: float) -> str:
    return f"{datetime.fromtimestamp(moment):%Y-%m-%d %H:%M}"


def _open_uploads(key: str) -> None:
    files = [(file.name, file.getvalue()) for file in st.session_state[key]]
    if len(files) == 1 and asks_first(*files[0]):
        return
    opened = open_contents(files)
    session.create(opened.study, "Opened from a file")
    session.tab().notices.extend(opened.warnings)


def open_saved(study_id: str) -> None:
    workspace = Workspace.of_user()
    workspace.set_deleted(study_id, False)
    if head := workspace.head(study_id):
        session.show(head)


def _open_menu(locked: bool) -> None:
    study_id = session.tab().head.study_id
    mine, shipped, files = st.tabs(["My studies", "Samples", "A file"], default="Samples")
    with mine, guarded():
        for entry in [] if locked else Workspace.of_user().studies():
            label = f"{'Bring back: ' * entry.deleted}{entry.name} ({_when(entry.touched)})"
            arguments = (open_saved, entry.study_id)
            options: dict[str, Any] = {"type": "tertiary", "disabled": entry.study_id == study_id}
            st.button(literal(label), key=entry.study_id, on_click=session.attempt, args=arguments, **options)
    with shipped:
        for name, title in _sample_titles().items():
            st.button(literal(title), type="tertiary", on_click=session.open_sample, args=(name,))
    with files:
        key = f"upload:{study_id}"
        label = "A study or its workbook, a table, a Galileo file, or the Open-PSA files of one model"
        chosen = st.file_uploader(label, accept_multiple_files=True, key=key)
        st.button("Open the file", disabled=not chosen, on_click=session.attempt, args=(_open_uploads, key))


@cache
def _sample_titles() -> dict[str, str]:
    return {name: open_paths([path]).study.name for name, path in samples().items()}


def toolbar() -> None:
    """While the study on screen is unsaved, nothing here may replace it."""
    head, locked = session.tab().head, session.has_unsaved_changes()
    with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="right", key="files"):
        st.button("New study", disabled=locked, on_click=session.create, args=(Study(), "Started an empty study"))
        with st.popover("Open", disabled=locked, key=f"open:{head.study_id}"):
            _open_menu(locked)
        st.segmented_control("Exchange", ["Import a table", "Export"], key="exchange", label_visibility="collapsed")


def copy_and_delete(study: Study) -> None:
    removal = (Workspace.of_user().set_deleted, session.tab().head.study_id, True)
    with st.container(horizontal=True):
        st.button("Duplicate study", on_click=duplicate, args=(study,))
        st.button("Delete study", help="My studies can bring it back.", on_click=session.attempt, args=removal)


def _effect(parent: int, revision: int, with_results: bool) -> str:
    studies = []
    for wanted, subject in ((revision, "This revision"), (parent, "The revision before it")):
        try:
            studies.append(Workspace.of_user().revision(wanted))
        except DamagedRevision:
            return f"{subject} is damaged, so its changes cannot be shown."
    after, before = studies
    return revision_words(before, after, with_results)


def history() -> None:
    workspace, head = Workspace.of_user(), session.tab().head
    revisions = workspace.history(head.study_id)
    numbers = {revision.id: len(revisions) - position for position, revision in enumerate(revisions)}
    parents, in_force = {revision.id: revision.parent for revision in revisions}, set()
    current: int | None = head.revision
    while current:
        in_force.add(current)
        current = parents.get(current)
    listing = st.container(height=300)
    shows_all = revisions[_WITH_RESULTS:] and st.toggle("What older revisions did to the results")
    with listing:
        for at, revision in enumerate(revisions[:_REVISIONS_LISTED]):
            state = "current" if revision.id == head.revision else "undone" * (revision.id not in in_force)
            marks = ", ".join(filter(None, (_when(revision.saved), revision.snapshot, state)))
            words = f"**{numbers[revision.id]}\\. {literal(revision.summary)}** ({literal(marks)})"
            if revision.parent:
                effect = _effect(revision.parent, revision.id, bool(shows_all) or at < _WITH_RESULTS)
                words += f"  \n{literal(effect)}"
            st.markdown(words)
    if not revisions:
        return

    def restore(revision: int) -> None:
        session.edit(lambda _: workspace.revision(revision), f"Restored revision {numbers[revision]}")

    def snapshot() -> None:
        name, revision = st.session_state["snapshot"].strip(), session.tab().head.revision
        # An empty name takes away the one that it has.
        if not name and not any(known.snapshot for known in revisions if known.id == revision):
            raise BowknotError("", "The snapshot has no name", "Type one first.")
        workspace.name_snapshot(revision, name)

    with st.container(horizontal=True, vertical_alignment="bottom"):
        options = {str(r.id): f"{numbers[r.id]}: {r.snapshot or r.summary}" for r in revisions}
        chosen = int(pick("Revision", options, "revision"))
        st.button("Restore", disabled=chosen == head.revision, on_click=restore, args=(chosen,))
    with st.form("snapshot_form", border=False, clear_on_submit=True):
        st.text_input("Name the current revision", key="snapshot", placeholder="Before the review")
        st.form_submit_button("Save snapshot", on_click=session.attempt, args=(snapshot,))
