"""The workspace's studies, each with its answer."""

from datetime import date

import streamlit as st

from engine.analysis.monte_carlo import Plan
from engine.checks import open_checks
from engine.formats.numbers import in_style
from engine.logic.recent import Recent
from engine.models.compiled import CompiledStudy
from engine.render.text.lead import Status
from engine.render.text.standing import Standing
from engine.render.text.tables import as_html
from engine.study.errors import BowknotError
from engine.study.schema import Study
from engine.workspace import Workspace
from pages.ui import session
from pages.ui.errors import guarded
from pages.ui.markup import badge
from pages.ui.opening import open_saved
from pages.ui.words import card, literal

_LISTED_AT_FIRST = 4
_answers: Recent[str] = Recent(500)


def _day(moment: float) -> str:
    day = date.fromtimestamp(moment)
    return {0: "today", 1: "yesterday"}.get((date.today() - day).days, day.isoformat())


def _answer(study: Study) -> str:
    """As HTML: the verdict of its Overview, with its status and its open checks."""
    with in_style(study.number_style):
        lead = Standing(CompiledStudy(study), Plan()).lead()
    count = len(open_checks(study))
    statuses = filter(None, (lead.status, Status(f"{count} to check", "doubt") if count else None))
    return " ".join((as_html(lead.verdict), *map(badge, statuses)))


def _answer_of(study_id: str) -> str:
    try:
        head = Workspace.of_user().head(study_id)
        return _answers.get(head.study.fingerprint, lambda: _answer(head.study)) if head else ""
    except BowknotError as error:
        return as_html(error.problems[0])


def your_studies(locked: bool) -> None:
    entries = [entry for entry in Workspace.of_user().studies() if not entry.deleted]
    if not entries:
        return
    places = {}
    with card():
        with st.container(horizontal=True, vertical_alignment="center"):
            st.html('<h3 class="card-title">Your studies</h3>')
            shows_all = entries[_LISTED_AT_FIRST:] and st.toggle(f"All {len(entries)}", key="all_studies")
        for entry in entries if shows_all else entries[:_LISTED_AT_FIRST]:
            with st.container(key=f"study_row_{entry.study_id}"):
                name, places[entry.study_id], changed = st.columns([4, 6, 1.1], vertical_alignment="center")
                arguments = (open_saved, entry.study_id)
                key = f"start:{entry.study_id}"
                name.button(
                    literal(entry.name), key, None, session.attempt, arguments, type="tertiary", disabled=locked
                )
                changed.text(_day(entry.touched))
    # Last, so that any study can be opened while the answers are still being worked out.
    for study_id, place in places.items():
        with place, guarded():
            st.html(f"<span>{_answer_of(study_id)}</span>")
