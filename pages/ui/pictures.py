"""Showing a model's picture, whatever its kind."""

from engine.models.compiled import CompiledStudy
from engine.render.pictures import picture_of
from engine.render.svg import Drawing

from . import session
from .canvas import canvas
from .simulation import chart


def show_picture(compiled: CompiledStudy, model_id: str, height: int) -> None:
    picture = picture_of(compiled, model_id)
    if isinstance(picture, Drawing):
        canvas(picture, session.widget_key(model_id), height)
    else:
        chart(picture.update_layout(height=height))
