"""The workspace's backups, and bringing studies back from them."""

from contextlib import suppress

import streamlit as st

from engine.formats.numbers import format_count
from engine.store.backups import Backup
from engine.store.file import StoreError
from engine.workspace import Workspace
from pages.ui import session
from pages.ui.fields import pick
from pages.ui.opening import open_saved
from pages.ui.saving import offer_to_replace_damaged_file
from pages.ui.words import literal


def _restore_one(backup: Backup, study_id: str) -> None:
    open_saved(Workspace.of_user().restore(backup, study_id))
    session.tab().notices.append(f"This is the study as the backup of {backup.when} had it.")


def _restore_all_lost() -> None:
    workspace, heads = Workspace.of_user(), []
    for backup in workspace.backups.listed():
        # A damaged backup must not keep the others from being used.
        with suppress(StoreError):
            # The one changed last comes first, and is to stay first.
            for entry in reversed(workspace.lacking(backup)):
                heads.append(workspace.head(workspace.restore(backup, entry.study_id), even_if_deleted=True))
    restored = ", ".join(f'"{head.study.name}"' for head in heads if head)
    session.tab().notices.append(f"Restored, and listed under Open, My studies: {restored}.")


def _back_up_now() -> None:
    st.session_state["backup"] = Workspace.of_user().backups.make().path.name


def _restoring(listed: list[Backup]) -> None:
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
    if lost := workspace.backup_with_lost_work():
        backup, studies = lost
        names = ", ".join(f'"{entry.name}"' for entry in studies)
        st.warning(literal(f"The backup of {backup.when} holds work that the workspace has lost: {names}."))
        st.button("Restore all that is lost", type="primary", on_click=session.attempt, args=(_restore_all_lost,))
    if listed:
        _restoring(listed)
