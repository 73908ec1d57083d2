"""The last step before a figure is shown, once its height and its size of type are known."""

import plotly.graph_objects as go

from .axes import with_plain_axes
from .figures import fit_rows
from .marks import place_marks


def for_screen(figure: go.Figure) -> go.Figure:
    fit_rows(figure)
    place_marks(figure)
    return with_plain_axes(figure)
