"""One step of a review: a short verdict, key figures and one picture."""

import streamlit as st

from engine.render.briefing import CAUSES, SUMMARY, Briefing, Step
from engine.render.diagrams.look import Look, Room
from engine.render.diagrams.svg import Drawing, wrap
from engine.render.text.abbreviations import explanations
from engine.render.text.lead import Status
from engine.render.text.tables import as_html
from pages.ui import session
from pages.ui.canvas import canvas, folds
from pages.ui.lead import lead
from pages.ui.markup import badge
from pages.ui.pictures import chart
from pages.ui.simulation import showing_progress
from pages.ui.words import text_table, warn

from .controls import is_presenting

_ENLARGED = 20 / 12
_LEAST_HEIGHT, _CARDS, _BADGE, _ROW = 260, 120, 36, 40


def _height_of_words(step: Step, notes: list[str], width: float) -> float:
    """In pixels, roughly. What is said around the picture takes its room from it."""
    large, small = (30, 20) if is_presenting() else (26, 16)
    texts = [(step.lead.verdict, large), *((text, small) for text in (*notes, *step.finding.warnings[:1]))]
    folded = 50 * bool(step.finding.warnings[1:])
    return folded + sum(10 + 1.25 * size * len(wrap(text, width * 1.08, size, 20)) for text, size in texts)


def _whole_study(briefing: Briefing, title: str) -> Status | None:
    """A step on one result, or on costs, must not hide that other targets are missed."""
    standing = briefing.standing
    if title == SUMMARY or standing.meets_every_target:
        return None
    worst = standing.risk_lead.status
    return Status(f"The whole study: {standing.targets_verdict.lower()}", worst.tone if worst else "doubt")


def show_step(briefing: Briefing, title: str, is_narrow: bool) -> None:
    with st.container(key="step", gap="xsmall"):
        with showing_progress(lambda: briefing.at_best_estimates(title)) as progress:
            step = briefing.step(title, progress)
        if whole := _whole_study(briefing, title):
            st.html(badge(whole))
        # Below the chair's buttons, which must not move from step to step.
        st.session_state["lead_place"] = st.container()
        is_compact = title == CAUSES
        lead(step.lead, is_compact, points_below=False)
        warn(step.finding.warnings, unfolded=1)
        cells = [str(cell) for row in step.rows for cell in row.values()]
        notes = [*step.notes, *explanations((step.lead.verdict, *cells, *step.notes, *step.finding.warnings))]
        width = (1320 if is_presenting() else 1110) * (0.61 if is_narrow else 1)
        taken = _height_of_words(step, notes, width) + _BADGE * bool(whole)
        taken += (30 if is_compact else _CARDS) * bool(step.lead.figures)
        height = int(max(_LEAST_HEIGHT, (660 if is_presenting() else 570) - taken))
        if step.rows:
            # No target that is missed is ever folded away.
            missed = sum(result.is_missed for result in briefing.standing.results)
            text_table(step.rows, shown=max(height // _ROW - 2, missed))
        elif step.picture:
            _picture(step, title, briefing.measure.model, width, height, is_narrow)
        for note in notes:
            st.html(f'<p class="point">{as_html(note)}</p>')


def _picture(step: Step, title: str, model_id: str, width: float, height: int, is_narrow: bool) -> None:
    assert step.picture
    scale = _ENLARGED if is_presenting() and not is_narrow else 1
    inner = height - (10 if is_presenting() else 40)
    tall = inner / scale
    room = Room(width / scale - 10, tall - 10, tall - 10 if is_presenting() else tall + 120)
    picture = step.picture(Look(folds(), room=room, is_lean=is_presenting()))
    if isinstance(picture, Drawing):
        canvas(picture, model_id, session.widget_key(f"{title}:{model_id}:{scale}"), inner, selects=True, largest=2.2)
    else:
        chart(picture.update_layout(height=height), step.finding.words)
