"""Taking or leaving each change in a colleague's file."""

from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from engine.formats.numbers import format_count
from engine.merging.comparison import Change
from engine.merging.exchange import Exchange, exchange_with
from engine.render.text.colleague import change_rows, effect_rows, exchange_lead, since_words
from engine.render.text.lead import Status
from engine.study.errors import BowknotError
from engine.study.schema import Study
from engine.workspace import Workspace
from pages.ui import session
from pages.ui.comparing import TheirFile, stop_comparing
from pages.ui.components import WEB
from pages.ui.errors import guarded
from pages.ui.fields import pick
from pages.ui.lead import lead, notes
from pages.ui.markup import badge
from pages.ui.simulation import kept_result
from pages.ui.words import card, literal, text_table, warn

from .change_markup import CHANGE_HEADINGS, change_html

_ANSWERS = {False: "Keep mine", True: "Take theirs"}
_CHANGES_A_PAGE, _RESULTS_UNFOLDED = 30, 4
_CHOICE_WIDTH = 215
_HELPS = {"With your choices": "A clash counts as yours until you answer it."}


def comparison_view(file: TheirFile) -> None:
    head = session.tab().head
    exchange = kept_result(
        "exchange",
        (head.study_id, head.study.fingerprint, file.opened.study.fingerprint),
        lambda _: exchange_with(Workspace.of_user(), head, file.opened.study),
    )
    comparison, found = exchange.comparison, exchange_lead(exchange)
    st.html(WEB / "changes.css")
    lead(found, points_below=False)
    actions = st.container(horizontal=True, vertical_alignment="center")
    notes(replace(found, warnings=file.opened.warnings))
    effects = st.container()
    listing = st.container()
    has_own = len(comparison.offered) < len(comparison.changes)
    shows_own = has_own and st.toggle("Also list my own changes, and those that I left before")
    listed = comparison.changes if shows_own else comparison.offered
    answers = [file.answers.get(change.identity, exchange.suggestion_for(change)) for change in listed]
    taken = [change for change, answer in zip(listed, answers, strict=True) if answer]
    with actions:
        _actions(file, exchange, listed, taken, answers.count(None))
    if not listed:
        return
    with listing, card():
        _changes(file, exchange, listed, answers)
    with effects, card(), guarded():
        _effects(comparison.mine, comparison.taking(taken))


def _actions(
    file: TheirFile, exchange: Exchange, listed: Sequence[Change], taken: Sequence[Change], unanswered: int
) -> None:
    if listed:
        label = f"Take {format_count(len(taken), 'change')}" if taken else "Take none"
        arguments = (_settle, file, exchange, listed)
        st.button(label, "take", type="primary", disabled=bool(unanswered), on_click=session.attempt, args=arguments)
    st.button("Stop comparing", on_click=stop_comparing)
    if unanswered:
        st.html(badge(Status(f"{unanswered} to answer", "doubt")), width="content")
    st.caption(literal(f"The file is {file.name}. {since_words(exchange.comparison)}"))


def _settle(file: TheirFile, exchange: Exchange, listed: Sequence[Change]) -> None:
    """The answers are read here, since the last one may have come with the click."""
    taken = [change for change in listed if file.answers.get(change.identity, exchange.suggestion_for(change))]

    def merged(latest: Study) -> Study:
        if latest != exchange.comparison.mine:
            raise BowknotError("", "The study has changed since this list was drawn", "Look through it again.")
        settled = exchange.settled(taken)
        Workspace.of_user().keep_received(file.study_id, exchange.comparison.theirs)
        return settled

    summary = f"Took {len(taken)} of {format_count(len(listed), 'change')} from {file.name}"
    session.apply(merged, summary, to_baseline=True)
    stop_comparing()
    st.toast(literal(f"{summary}."))


def _effects(mine: Study, merged: Study) -> None:
    subject = mine.fingerprint, merged.fingerprint
    rows = kept_result("effects", subject, lambda progress: effect_rows(mine, merged, progress))
    text_table(rows, helps=_HELPS, shown=_RESULTS_UNFOLDED)
    known = set(mine.missing)
    warn(f"This would leave something to enter. {gap}" for gap in merged.missing if gap not in known)


def _changes(file: TheirFile, exchange: Exchange, listed: Sequence[Change], answers: Sequence[bool | None]) -> None:
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.html(CHANGE_HEADINGS)
        with st.container(horizontal=True, width=_CHOICE_WIDTH):
            for answer, label in ((False, "All mine"), (True, "All theirs")):
                chosen = {change.identity: answer for change in listed}
                is_so = all(given is answer for given in answers)
                st.button(label, type="tertiary", disabled=is_so, on_click=file.answers.update, args=(chosen,))
    rows = st.container(gap=None)
    starts = range(0, len(listed), _CHANGES_A_PAGE)
    pages = {str(at): f"{at + 1} to {min(at + _CHANGES_A_PAGE, len(listed))} of {len(listed)}" for at in starts}
    first = int(pick("Changes shown", pages, "changes_shown")) if starts[1:] else 0
    for position in range(first, min(first + _CHANGES_A_PAGE, len(listed))):
        with rows, st.container(horizontal=True, wrap=False, key=f"change_{position}"):
            _change(file, exchange, listed[position], answers[position])


def _change(file: TheirFile, exchange: Exchange, change: Change, answer: bool | None) -> None:
    rows = change_rows(exchange.comparison, change)
    tag = {"both": "Clash", "mine": "Yours", "theirs": ""}[change.author]
    st.html(change_html(rows, "Left before" if change.identity in exchange.left_before else tag))
    key = f"answer:{hash(change.identity)}"
    st.session_state[key] = answer
    st.segmented_control(
        literal(rows[0]["What"]),
        _ANSWERS,
        format_func=_ANSWERS.__getitem__,
        required=answer is not None,
        key=key,
        on_change=lambda: file.answers.update({change.identity: st.session_state[key]}),
        label_visibility="collapsed",
        width=_CHOICE_WIDTH,
    )
