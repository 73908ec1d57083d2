"""What changed, since a date, a snapshot or a decision, or against a colleague's file?"""

from contextlib import suppress
from datetime import date, datetime, time, timedelta

import streamlit as st

from engine.formats.dates import read_date
from engine.formats.files import open_contents
from engine.render.briefing import Briefing
from engine.render.text.changes import account
from engine.store.revisions import DamagedRevision
from engine.study.schema import Study
from engine.workspace import Revision, Workspace
from pages.ui import session
from pages.ui.fields import pick
from pages.ui.simulation import kept_result
from pages.ui.words import answer, downloads, literal, text_table, warn

_DAYS_AGO = {"month": ("A month ago", 30), "week": ("A week ago", 7), "day": ("Yesterday", 1)}


def _day(revision: Revision) -> str:
    return f"{datetime.fromtimestamp(revision.saved):%Y-%m-%d}"


def _on_day(day: date, revisions: list[Revision]) -> Study:
    workspace, end = Workspace.of_user(), datetime.combine(day, time.max).timestamp()
    found = workspace.in_force_at(session.tab().head.study_id, end)
    if found is None:
        st.caption(f"The study is younger than that. This compares with its first version, of {_day(revisions[-1])}.")
    return workspace.revision(found or revisions[-1].id)


def _at_decision(study: Study, position: int, revisions: list[Revision]) -> Study | None:
    decision, workspace = study.decisions[position], Workspace.of_user()
    if decision.fingerprint == study.model_fingerprint:
        return study
    # Its number is that of the workspace in which it was made, so it is only tried first.
    numbered = revisions[::-1][(decision.revision or 1) - 1 :][:1]
    for revision in (*numbered, *revisions):
        with suppress(DamagedRevision):
            if (earlier := workspace.revision(revision.id)).model_fingerprint == decision.fingerprint:
                return earlier
    st.info("That decision was made on a version which is not in this workspace. Compare with the file saved then.")
    return None


def _earlier(study: Study) -> Study | None:
    revisions = Workspace.of_user().history(session.tab().head.study_id)
    decisions = {
        f"decision:{at}": f"The decision of {one.when}: {one.choice}" for at, one in enumerate(study.decisions)
    }
    options = dict(reversed(decisions.items()))
    options |= {f"snapshot:{one.id}": f"{one.snapshot} ({_day(one)})" for one in revisions if one.snapshot}
    options |= {key: words for key, (words, _) in _DAYS_AGO.items()} | {"date": "A date"}
    options = (options if revisions else {}) | {"file": "A colleague's file"}
    with st.container(horizontal=True):
        with st.container(width=420):
            kind, _, number = pick("Compare with", options, "compared").partition(":")
        text = st.text_input("Date", placeholder="2026-03-15", width=200) if kind == "date" else ""
        files = st.file_uploader("Their study", accept_multiple_files=True) if kind == "file" else []
    if kind == "file" and files:
        opened = open_contents([(file.name, file.getvalue()) for file in files])
        warn(opened.warnings)
        return opened.study
    if kind == "snapshot":
        return Workspace.of_user().revision(int(number))
    if kind == "decision":
        return _at_decision(study, int(number), revisions)
    if kind in _DAYS_AGO:
        return _on_day(date.today() - timedelta(_DAYS_AGO[kind][1]), revisions)
    return _on_day(read_date(text, "Date"), revisions) if text.strip() else None


def changes_view(briefing: Briefing) -> None:
    study, chosen = briefing.study, briefing.alternative
    if (earlier := _earlier(study)) is None:
        return
    alternative = chosen.id if chosen and not chosen.changes_nothing else None
    subject = earlier.fingerprint, study.fingerprint, briefing.measure.id, alternative
    found = kept_result("account", subject, lambda progress: account(earlier, briefing, alternative, progress))
    answer(found.words)
    if found.rows:
        text_table(found.rows)
        st.caption(literal(found.method))
        downloads(found.rows, "changes")
