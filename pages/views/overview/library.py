"""Copying and deleting a study, and going back in its history."""

import streamlit as st

from engine.render.text.history import revision_words
from engine.store.revisions import DamagedRevision
from engine.study.errors import BowknotError
from engine.study.schema import Study
from engine.workspace import Workspace
from pages.ui import session
from pages.ui.fields import pick
from pages.ui.opening import when
from pages.ui.saving import duplicate
from pages.ui.words import literal

_REVISIONS_LISTED, _WITH_RESULTS = 40, 8


def copy_and_delete(study: Study) -> None:
    removal = (Workspace.of_user().set_deleted, session.tab().head.study_id, True)
    with st.container(horizontal=True):
        st.button("Duplicate study", on_click=duplicate, args=(study,))
        st.button(
            "Delete study",
            help="My studies, in the study's menu, can bring it back.",
            on_click=session.attempt,
            args=removal,
        )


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
            is_undone = revision.id not in in_force and not revision.is_received
            state = "current" if revision.id == head.revision else "undone" * is_undone
            marks = ", ".join(filter(None, (when(revision.saved), revision.snapshot, state)))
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
