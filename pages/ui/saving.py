"""What has been typed but is not in the study, and what can be done about it."""

from contextlib import suppress

import streamlit as st

from engine.edits.elements import fresh_id
from engine.formats.numbers import TYPE_THE_ONE_YOU_MEAN
from engine.formats.study_json import write_study
from engine.merging.ancestry import for_export
from engine.outbox import desk_of, retry_held
from engine.store.file import StoreError
from engine.study.schema import Study
from engine.workspace import Workspace

from . import session
from .outbox import mail
from .words import literal

NUMBER_STYLES = {"point": "Point: 80,000.5", "comma": "Comma: 80 000,5"}
_LISTED = 5


def duplicate(study: Study) -> None:
    session.create(study.changed(name=f"{study.name} (copy)"), "Copied from another study")


def as_exported(study: Study) -> Study:
    """A saved study names its version, so that a colleague's changes to it can be told from later ones here."""
    current = session.tab()
    if current.unsaved or study != current.head.study:
        return study
    with suppress(StoreError):
        return for_export(Workspace.of_user(), current.head)
    return study


def download(study: Study, key: str) -> None:
    name = f"{fresh_id(study.name, (), 'study')}.json"
    # Ready-made content and no rerun, so that nothing can race the browser's fetch of the file.
    st.download_button("Download study", write_study(study), name, "application/json", key=key, on_click="ignore")


def offer_to_replace_damaged_file(key: str) -> None:
    workspace = Workspace.of_user()
    if workspace.file.is_damaged():
        label = "Set the damaged file aside, and go on from the latest backup"
        st.button(label, key, type="primary", on_click=session.attempt, args=(workspace.replace_damaged_file,))


def failed_writes(study: Study) -> None:
    current = session.tab()
    if mail().failure and not current.unsaved:
        st.error(literal(f"What you type is kept in this browser, and is saved as soon as it can be. {mail().failure}"))
    if current.unsaved:
        lead = (
            "Your latest changes are not saved." if session.has_unsaved_changes() else "Nothing can be saved for now."
        )
        st.error(literal(f"{lead} {current.unsaved}"))
    if not (mail().failure or current.unsaved):
        return
    with st.container(horizontal=True):
        offer_to_replace_damaged_file("replace_damaged")
        if study != Study():
            download(study, "rescue")
        if current.conflict:
            st.button("Save mine as a copy", on_click=duplicate, args=(study,))
            st.button("Drop mine, show the latest", on_click=session.show, args=(current.head,))
        else:
            # Each run of a page tries again, so the click need do no more.
            st.button("Try again")
    if any(edit.id not in mail().received for edit in mail().post.edits):
        st.caption("The download lacks what you have typed in sheets and diagrams since. That waits in this browser.")


def mishaps() -> None:
    """They stay on every page until they are dismissed, as a notice could be gone before it is read."""
    workspace = Workspace.of_user()
    if shown := list(workspace.mishaps):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.warning(literal("\n".join(shown)))
            st.button("Understood", on_click=workspace.dismiss, args=(shown,))


def _choose_style(style: str) -> None:
    current = session.tab()
    if session.edit(lambda study: study.changed(number_style=style), f"Set the decimal mark to a {style}"):
        for refusal in [one for one in current.refused.values() if TYPE_THE_ONE_YOU_MEAN in one.reason]:
            refusal.retry()
        retry_held(Workspace.of_user(), current.head)


def _discard_elsewhere() -> None:
    current = session.tab()
    desk = desk_of(current.head)
    desk.held = [one for one in desk.held if one.sheet in current.sheets_shown]
    Workspace.of_user().set_desk(current.head.study_id, desk.model_dump_json())
    current.refused = {key: one for key, one in current.refused.items() if key in current.fields_shown}


def refused_entries() -> None:
    """After the page is drawn: those that are not on it, as the others show their reasons in place."""
    current = session.tab()
    held = [one for one in desk_of(current.head).held if one.reason]
    if any(TYPE_THE_ONE_YOU_MEAN in one.reason for one in (*held, *current.refused.values())):  # type: ignore[attr-defined]
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown("**Which decimal mark does this study use?**")
            for style, words in NUMBER_STYLES.items():
                st.button(words, on_click=session.attempt, args=(_choose_style, style))
    elsewhere = [f'{one.place}: "{one.text}". {one.reason}' for one in held if one.sheet not in current.sheets_shown]
    elsewhere += [
        f'{one.place}: "{one.text}". {one.reason}'
        for key, one in current.refused.items()
        if key not in current.fields_shown
    ]
    if elsewhere:
        more = [f"And {len(elsewhere) - _LISTED} more."] if elsewhere[_LISTED:] else []
        st.error(literal("\n".join(["Typed elsewhere, and not stored:", *elsewhere[:_LISTED], *more])))
        st.button("Discard those", on_click=session.attempt, args=(_discard_elsewhere,))
