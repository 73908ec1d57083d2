"""Showing a model's picture, whatever its kind."""

from typing import Any

import streamlit as st

from engine.models.compiled import CompiledStudy
from engine.render.diagrams.look import SCREEN, Look, Room
from engine.render.diagrams.svg import Drawing
from engine.render.pictures import picture_of

from . import session
from .canvas import canvas, folds


def show_picture(
    compiled: CompiledStudy, model_id: str, height: int, width: float = SCREEN.width, selects: bool = False
) -> None:
    picture = picture_of(compiled, model_id, Look(folds(), room=Room(width, height, height + 150)))
    if isinstance(picture, Drawing):
        canvas(picture, session.widget_key(model_id), height, selects=selects)
    else:
        chart(picture.update_layout(height=height))


def chart(figure: Any) -> None:
    st.plotly_chart(figure, theme=None, config={"displaylogo": False})
