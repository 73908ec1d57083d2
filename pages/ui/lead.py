"""The top of a page: its verdict and key figures, in a place of their own above all inputs."""

from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from engine.formats.numbers import format_count
from engine.render.text.lead import Lead, Status

from .markup import badge, figure_cards
from .openers import figure_html
from .words import literal, warn

_LONG_VERDICT = 76


@contextmanager
def place_for_lead(question: str) -> Iterator[None]:
    """A page that comes to no verdict is headed by the question that it answers."""
    st.session_state["lead_place"] = st.container(key="lead", gap="xsmall")
    yield
    if question:
        lead(Lead(question), compact=True)


def lead(found: Lead, compact: bool = False, points_below: bool = True) -> None:
    """Only a page's first lead is shown. Its remarks and warnings vary in height, so the page places `notes` itself.

    A `compact` one has its figures on the verdict's line, to leave the room to a diagram or a worksheet.
    """
    if (place := st.session_state.pop("lead_place", None)) is None:
        return
    statuses = [found.status] if found.status else []
    if points_below and (count := len(found.remarks) + len(set(found.warnings))):
        statuses.append(Status(f"{format_count(count, 'note')} below", "doubt"))
    size = ' class="long"' if len(found.verdict) > _LONG_VERDICT / (1 + compact * len(found.figures) / 3) else ""
    verdict = f'<div class="verdict"><h2{size}>{figure_html(found.verdict)}</h2>{"".join(map(badge, statuses))}</div>'
    figures = figure_cards(found.figures, "small" if compact else "cards")
    place.html(f'<div class="lead{" compact" if compact else ""}">{verdict}{figures}</div>')


def notes(found: Lead) -> None:
    """What must be read with a lead. They take one place in the page, whether there are any or not."""
    with st.container():
        if found.remarks:
            st.info(literal(" ".join(found.remarks)))
        warn(found.warnings)
