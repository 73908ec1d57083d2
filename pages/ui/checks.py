"""The study's open checks, which every page counts and can answer."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from engine.checks import Check, answered, open_checks
from engine.formats.numbers import format_count
from engine.render.text.checks import otherwise_words
from engine.render.text.lead import Status
from engine.render.text.tables import as_html
from engine.study.schema import Study

from . import session
from .markup import badge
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


def _show(check: Check, alike: list[Check], place: str) -> None:
    doubt = check.doubt
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key=f"check_{place}:{doubt.id}"):
        st.html(
            f'<p class="check"><b>{as_html(doubt.question)}</b><br>Assumed meanwhile: {as_html(doubt.assumed)}. '
            f"Otherwise: {as_html(otherwise_words(check) or doubt.other)}</p>"
        )
        st.button(literal(doubt.assumed), f"assumed:{place}:{doubt.id}", on_click=_answer, args=([check], True))
        if doubt.overrule:
            st.button(literal(doubt.other), f"other:{place}:{doubt.id}", on_click=_answer, args=([check], False))
        if len(alike) > 1:
            label = f"As assumed, for all {len(alike)} like it"
            st.button(label, f"all:{place}:{doubt.id}", on_click=_answer, args=(alike, True))


def list_checks(checks: Sequence[Check], place: str, most: int = _MOST_LISTED) -> None:
    """The first of each kind can answer all like it."""
    kinds_shown = set[str]()
    for check in checks[:most]:
        kind = check.doubt.kind
        _show(check, [] if kind in kinds_shown else [other for other in checks if other.doubt.kind == kind], place)
        kinds_shown.add(kind)
    if len(checks) > most:
        st.caption(f"The other {len(checks) - most} follow as these are answered. The report lists all.")


def mark_open_checks(study: Study, model_id: str | None = None) -> None:
    """Beside results: those of one model, or of all."""
    if checks := [check for check in open_checks(study) if model_id is None or model_id in check.models]:
        count = format_count(len(checks), "open check")
        st.warning(literal(f"This rests on {count}, listed in the bar above. {checks[0].doubt.question}"))


def checks_menu(study: Study) -> None:
    checks = open_checks(study)
    if not checks:
        st.html(badge(Status("Nothing to check", "good")), width="content")
        return
    with st.popover(str(Status(f"{len(checks)} to check", "doubt")), key="checks"), st.container(width=660):
        st.caption("The results follow what is assumed, until you answer. Undo takes an answer back.")
        list_checks(checks, "bar")
