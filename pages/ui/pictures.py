"""Showing a model's picture, whatever its kind."""

from html import unescape
from typing import Any

import streamlit as st

from engine.models.compiled import CompiledStudy
from engine.render.charts.figures import label
from engine.render.charts.lone import in_words, says_something
from engine.render.charts.screen import for_screen
from engine.render.diagrams.look import SCREEN, Look, Room
from engine.render.diagrams.svg import Drawing
from engine.render.pictures import picture_of

from . import session
from .canvas import canvas, folds
from .words import literal

_OF_ALL_ALTERNATIVES = "Loss comparison", "Review", "Uncertainty", "Fit data"


def show_picture(
    compiled: CompiledStudy, model_id: str, height: int, width: float = SCREEN.width, selects: bool = False
) -> None:
    picture = picture_of(compiled, model_id, Look(folds(), room=Room(width, height, height + 150)))
    if isinstance(picture, Drawing):
        canvas(picture, model_id, session.widget_key(model_id), height, selects=selects)
    else:
        chart(picture.update_layout(height=min(height, picture.layout.height or height)))


def chart(figure: Any, title: str = "") -> None:
    """Show a figure, or its one number in words. The title is for the download, and by default names the axes."""
    if not says_something(figure):
        if words := in_words(figure):
            st.markdown(literal(words))
        return
    if st.session_state.get("presenting"):
        figure.layout.font.size = 20
    for_screen(figure)
    across, up = (
        unescape((axis.title.text or "").replace("<br>", " ")) for axis in (figure.layout.xaxis, figure.layout.yaxis)
    )
    study, chosen = session.tab().head.study, st.session_state.get("alternative")
    shown = [
        one.title
        for one in study.alternatives
        if one.id == chosen and st.session_state["page"] not in _OF_ALL_ALTERNATIVES
    ]
    heading = label(title or " against ".join(filter(None, (up, across))), 85)
    figure.layout.meta = {
        "title": heading,
        "study": label(". ".join(filter(None, (study.name, *shown, st.session_state["chart_remark"]))), 140),
    }
    st.plotly_chart(figure, theme=None, config={"displaylogo": False})
