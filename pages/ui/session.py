"""The study that this browser tab shows, and the one way it is changed."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

import streamlit as st

from engine.edits.into_alternative import as_edited, folded_back
from engine.edits.notices import notices
from engine.formats.files import open_paths
from engine.formats.numbers import editable_number, in_style
from engine.outbox import Edit, without_overtaken_cells
from engine.resources import samples
from engine.store.file import StoreError
from engine.store.revisions import new_study_id
from engine.study.differences import clash
from engine.study.errors import BowknotError
from engine.study.records import Element
from engine.study.schema import Study
from engine.workspace import Conflict, Head, Workspace

Change = Callable[[Study], Study]


class Clash(BowknotError):
    """Another tab has changed the same value."""


@dataclass(frozen=True)
class Refusal:
    place: str
    text: str
    reason: str
    retry: Callable[[], None]
    is_clash: bool = False


@dataclass
class Tab:
    head: Head
    unsaved: str = ""
    """Why the study on screen is not in the workspace, if it is not. It then lives here until it can be saved."""
    last_saved: Study | None = None
    """While the study is unsaved: what it was when the workspace last had it. None if the workspace never did."""
    conflict: bool = False
    waiting: dict[str, Edit] = field(default_factory=dict)
    """Edits from sheets that have arrived but could not be stored yet, by their ids. What is entered later wins."""
    into: str = ""
    """The alternative that this page's edits go to, if not to the baseline."""
    what_if: dict[str, bool] = field(default_factory=dict)
    observed: dict[str, bool] = field(default_factory=dict)
    folds: dict[str, bool] = field(default_factory=dict)
    notices: list[str] = field(default_factory=list)
    errors: dict[str, str] = field(default_factory=dict)
    """Refused edits, by the form or button that they came from; "" for the rest. Each is shown once."""
    refused: dict[str, Refusal] = field(default_factory=dict)
    """Text that a field could not store, by the field. It stays until it is corrected."""
    understood: dict[str, str] = field(default_factory=dict)
    fields_shown: set[str] = field(default_factory=set)
    sheets_shown: set[tuple[str, ...]] = field(default_factory=set)


def tab() -> Tab:
    return st.session_state["tab"]


def version() -> int | None:
    """The study's number in its history, if it is saved."""
    head = tab().head
    return None if tab().unsaved else Workspace.of_user().number(head.study_id, head.revision)


def widget_key(name: str) -> str:
    """A key shared by two pages or studies would show one's blank widget over the other's value."""
    return f"{st.session_state['page']}:{tab().head.study_id}:{name}"


def retry_saving() -> None:
    """Before any edit from a sheet is stored, as those were made to the study on screen."""
    if "tab" not in st.session_state or not tab().unsaved or tab().conflict:
        return
    if tab().head.study == tab().last_saved:
        tab().unsaved = ""
    else:
        save(tab().head.study, "Saved after an interruption")


def has_unsaved_changes() -> bool:
    return bool(tab().unsaved) and tab().head.study not in (tab().last_saved, Study())


def is_waiting_to_save() -> bool:
    return "tab" in st.session_state and bool(tab().unsaved) and not tab().conflict


def refresh(or_sample: bool = True) -> Study:
    """The study's latest revision: the one in the URL, else the one changed last, else the first sample.

    Without `or_sample`, an empty workspace gives an empty study that is not stored.
    """
    known: Tab | None = st.session_state.get("tab")
    if known and known.unsaved:
        return known.head.study
    workspace = Workspace.of_user()
    is_open = known is not None and known.head.revision > 0
    wanted = tab().head.study_id if is_open else st.query_params.get("study")
    try:
        workspace.compare_with_last_backup()
        _open(workspace, wanted, or_sample)
        workspace.backups.keep_up()
    except BowknotError as error:
        current = st.session_state.setdefault("tab", Tab(_not_stored(Study())))
        current.unsaved, current.last_saved = str(error), current.head.study
    if tab().head.revision and st.query_params.get("study") != tab().head.study_id:
        st.query_params["study"] = tab().head.study_id
    return tab().head.study


def is_first_visit() -> bool:
    """Whether a new tab asks for no study, and the workspace has none."""
    with suppress(BowknotError):
        return "tab" not in st.session_state and "study" not in st.query_params and not Workspace.of_user().studies()
    return False


def _open(workspace: Workspace, wanted: str | None, or_sample: bool) -> None:
    head = workspace.head(wanted) if wanted else None
    is_missing = bool(wanted) and head is None
    if head is None:
        latest = next((entry for entry in workspace.studies() if not entry.deleted), None)
        head = workspace.head(latest.study_id) if latest else None
    if head is None and or_sample:
        open_sample(next(iter(samples())))
    elif head is None:
        show(_not_stored(Study()))
    else:
        st.session_state.setdefault("tab", Tab(head)).head = head
    if is_missing:
        tab().notices.append(
            "That study is deleted or not in this workspace, so another is shown. "
            "Look for it on Start, and on Overview under Backups."
        )


def _not_stored(study: Study) -> Head:
    """It has its id already, so that what is typed in its sheets finds it once it is stored."""
    return Head(new_study_id(), 0, study, None, False)


def show(head: Head, unsaved: str = "") -> None:
    st.session_state["tab"] = Tab(head, unsaved)
    for choice in ("selected", "alternative", "subtree"):
        st.session_state.pop(choice, None)


def create(study: Study, summary: str) -> None:
    try:
        show(Workspace.of_user().create(study, summary))
    except StoreError as error:
        show(_not_stored(study), str(error))


def open_sample(name: str) -> None:
    create(open_paths([samples()[name]]).study, "Opened a copy of the sample")


def apply(change: Change, summary: str, to_baseline: bool = False) -> None:
    """Make a change to the latest revision, whichever tab made that, and save it."""
    current = tab()
    seen, into = current.head.study, "" if to_baseline else current.into
    if not current.unsaved:
        with suppress(StoreError):
            current.head = Workspace.of_user().head(current.head.study_id) or current.head
    latest = current.head.study
    with in_style(latest.number_style):
        shown = as_edited(latest, into)
        changed = folded_back(latest, into, shown, change(shown))
        if latest is not seen and (both := clash(seen, latest, changed)):
            theirs, mine = (editable_number(one.new) if isinstance(one.new, float) else one.new for one in both)
            raise Clash("", f'Another tab has changed this to "{theirs}"', f'You entered "{mine}".')
        current.waiting = {
            key: without_overtaken_cells(edit, latest, changed) if edit.study == current.head.study_id else edit
            for key, edit in current.waiting.items()
        }
    if changed != latest:
        current.notices += notices(latest, changed, into)
        save(changed, summary)


def edit(change: Change, summary: str, source: str = "", to_baseline: bool = False) -> bool:
    """If the change is refused the study stays as it was, and the reason is shown at its source."""
    try:
        apply(change, summary, to_baseline)
    except BowknotError as error:
        tab().errors[source] = str(error)
        return False
    tab().errors.pop(source, None)
    return True


def edit_on_click(change: Change, summary: str, source: str = "") -> None:
    edit(change, summary, source)


def save(study: Study, summary: str) -> None:
    current, workspace = tab(), Workspace.of_user()
    head = current.head
    last_saved = current.last_saved if current.unsaved else head.study
    try:
        if head.revision == 0:
            saved = workspace.create(study, summary, head.study_id)
        else:
            # The revision can be another while the study is the same, as when it has been put back.
            stored = workspace.head(head.study_id)
            seen = stored.revision if stored and stored.study == last_saved else head.revision
            saved = workspace.save(head.study_id, seen, study, summary)
        current.head, current.unsaved, current.conflict = saved, "", False
    except BowknotError as error:
        current.head, current.last_saved = replace(head, study=study), last_saved
        current.conflict = isinstance(error, Conflict)
        current.unsaved = "This study was changed in another tab." if current.conflict else str(error)


def on[E: Element](element: E, change: Callable[[Study, E], Study]) -> Change:
    """A change to an element as it is when the change runs, since two edits can arrive in one rerun."""
    return lambda study: change(study, study.find(type(element), element.id))


def attempt(action: Callable[..., object], *arguments: Any) -> None:
    """For callbacks that use the workspace directly."""
    try:
        action(*arguments)
    except BowknotError as error:
        tab().errors[""] = str(error)
