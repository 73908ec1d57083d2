"""A chart of one bar, one dot or one spike is only a number, and is not drawn."""

from html import unescape

import numpy as np
import plotly.graph_objects as go

from .figures import row_captions


def says_something(figure: go.Figure) -> bool:
    """Whether there is anything to compare in it."""
    if rows := row_captions(figure):
        return len(rows) > 1
    across = np.concatenate([[], *(np.array(trace.x, float) for trace in figure.data)])
    return len(np.unique(across[np.isfinite(across)])) > 1


def in_words(figure: go.Figure) -> str:
    """What stands in for a figure of one row. Any other lone number is in the sentence that its figure goes with."""
    parts = [figure.layout.xaxis.title.text, *rows] if (rows := row_captions(figure)) else []
    return "".join(f"{unescape(part.replace('<br>', ' '))}. " for part in parts).strip()
