"""One step of a review: a sentence, and its picture."""

import streamlit as st

from engine.render.briefing import Briefing, Step
from engine.render.diagrams.look import Look, Room
from engine.render.diagrams.svg import Drawing, wrap
from engine.render.text.tables import as_html
from pages.ui import session
from pages.ui.canvas import canvas, folds
from pages.ui.pictures import chart
from pages.ui.simulation import showing_progress
from pages.ui.words import answer, warn

from .controls import is_presenting

_ENLARGED = 20 / 12
_LEAST_HEIGHT = 330


def _height_of_words(step: Step, width: float) -> float:
    """In pixels, roughly. What is said above the picture takes its room from it."""
    large, small = (30, 20) if is_presenting() else (22, 16)
    texts = [(step.finding.words, large), *((text, small) for text in (*step.points, *step.finding.warnings[:1]))]
    folded = 50 * bool(step.finding.warnings[1:])
    return folded + sum(10 + 1.25 * size * len(wrap(text, width * 1.08, size, 20)) for text, size in texts)


def show_step(briefing: Briefing, title: str, is_narrow: bool) -> None:
    with st.container(key="step", gap="xsmall"):
        with showing_progress(lambda: briefing.at_best_estimates(title)) as progress:
            step = briefing.step(title, progress)
        answer(step.finding.words)
        warn(step.finding.warnings, unfolded=1)
        for point in step.points:
            st.html(f'<p class="point">{as_html(point)}</p>')
        if step.picture is None:
            return
        width = (1320 if is_presenting() else 1060) * (0.61 if is_narrow else 1)
        height = int(max(_LEAST_HEIGHT, (670 if is_presenting() else 570) - _height_of_words(step, width)))
        scale = _ENLARGED if is_presenting() and not is_narrow else 1
        inner = height - (10 if is_presenting() else 40)
        tall = inner / scale
        room = Room(width / scale - 10, tall - 10, tall - 10 if is_presenting() else tall + 120)
        picture = step.picture(Look(folds(), room=room, is_lean=is_presenting()))
        if isinstance(picture, Drawing):
            view = session.widget_key(f"{title}:{briefing.measure.model}:{scale}")
            canvas(picture, view, inner, selects=True, largest=2.2)
        else:
            chart(picture.update_layout(height=height), step.finding.words)
