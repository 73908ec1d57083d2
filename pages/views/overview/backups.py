"""The workspace's backups, and bringing studies back from them."""

import streamlit as st

from engine.formats.numbers import format_count
from engine.store.backups import Backup
from engine.workspace import Workspace
from pages.ui import session
from pages.ui.fields import pick
from pages.ui.saving import offer_to_replace_damaged_file
from pages.ui.words import literal

from .library import open_saved


def _restore_one(backup: Backup, study_id: str) -> None:
    open_saved(Workspace.of_user().restore(backup, study_id))
    session.tab().notices.append(f"This is the study as the backup of {backup.when} had it.")


def _restore_all_lacking(backup: Backup) -> None:
    workspace = Workspace.of_user()
    lacking = workspace.lacking(backup)
    # The one changed last comes first, and is to stay first.
    for entry in reversed(lacking):
        workspace.restore(backup, entry.study_id)
    names = ", ".join(f'"{entry.name}"' for entry in lacking)
    session.tab().notices.append(f"Restored, and listed under Open, My studies: {names}.")


def _back_up_now() -> None:
    st.session_state["backup"] = Workspace.of_user().backups.make().path.name


def _restoring(workspace: Workspace, listed: list[Backup]) -> None:
    by_name = {backup.path.name: backup for backup in listed}
    locked = session.has_unsaved_changes()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        with st.container(width=240):
            backup = by_name[pick("Backup of", {name: backup.when for name, backup in by_name.items()}, "backup")]
        studies = {entry.study_id: entry.name for entry in backup.studies()}
        if not studies:
            st.markdown("It holds no study.")
            return
        chosen = pick("Study to restore", studies, "backed_up_study")
        st.button("Restore this study", disabled=locked, on_click=session.attempt, args=(_restore_one, backup, chosen))
    if lacking := workspace.lacking(backup):
        names = ", ".join(f'"{entry.name}"' for entry in lacking)
        st.warning(literal(f"This backup holds work that the workspace has lost: {names}."))
        st.button("Restore all that is lost", on_click=session.attempt, args=(_restore_all_lacking, backup))


def backups() -> None:
    workspace = Workspace.of_user()
    listed = workspace.backups.listed()
    st.markdown(
        literal(
            f"{format_count(len(listed), 'backup')} in {workspace.backups.folder}. "
            "Restoring replaces nothing: a study that is still here comes back as a copy."
        )
    )
    with st.container(horizontal=True):
        st.button("Back up now", on_click=session.attempt, args=(_back_up_now,))
        offer_to_replace_damaged_file("replace_damaged_under_backups")
    if listed:
        _restoring(workspace, listed)
