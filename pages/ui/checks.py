"""The study's open checks, which every page counts and can answer."""

from collections import Counter
from functools import partial

import streamlit as st

from engine.checks import Check, answered, open_checks
from engine.formats.numbers import format_count
from engine.render.text.checks import otherwise_words
from engine.study.schema import Study

from . import session
from .words import literal

_MOST_LISTED = 12


def _answer(checks: list[Check], as_assumed: bool) -> None:
    """It is about the study itself, whichever alternative other edits go to."""
    first = checks[0].doubt
    summary = f'Answered "{first.question}": {first.assumed if as_assumed else first.other}'
    if len(checks) > 1:
        summary += f", and {format_count(len(checks) - 1, 'check')} like it"
    ids = [check.doubt.id for check in checks]
    session.edit(partial(answered, check_ids=ids, as_assumed=as_assumed), summary, to_baseline=True)


def _show(check: Check, alike: list[Check]) -> None:
    doubt = check.doubt
    st.markdown(f"**{literal(doubt.question)}**")
    st.markdown(literal(f"Assumed meanwhile: {doubt.assumed}.\nOtherwise: {otherwise_words(check) or doubt.other}"))
    with st.container(horizontal=True):
        st.button(literal(doubt.assumed), f"assumed:{doubt.id}", on_click=_answer, args=([check], True))
        if doubt.overrule:
            st.button(literal(doubt.other), f"other:{doubt.id}", on_click=_answer, args=([check], False))
        if len(alike) > 1:
            label = f"As assumed, for all {len(alike)} like it"
            st.button(label, f"all:{doubt.id}", on_click=_answer, args=(alike, True))


def mark_open_checks(study: Study, model_id: str | None = None) -> None:
    """Beside results: those of one model, or of all."""
    if checks := [check for check in open_checks(study) if model_id is None or model_id in check.models]:
        count = format_count(len(checks), "open check")
        st.warning(literal(f"This rests on {count}, listed in the sidebar. {checks[0].doubt.question}"))


def checks_menu(study: Study) -> None:
    checks = open_checks(study)
    if not checks:
        st.caption("No open checks", width="content", help="A check is a question whose answer would change a result.")
        return
    label = format_count(len(checks), "open check")
    with st.popover(label, type="primary", key="checks"), st.container(width=620):
        st.caption("The results follow what is assumed, until you answer. Undo takes an answer back.")
        shown = Counter[str]()
        for check in checks[:_MOST_LISTED]:
            kind = check.doubt.kind
            _show(check, [] if shown[kind] else [other for other in checks if other.doubt.kind == kind])
            shown[kind] += 1
        if len(checks) > _MOST_LISTED:
            st.caption(f"The other {len(checks) - _MOST_LISTED} follow as these are answered. The report lists all.")
