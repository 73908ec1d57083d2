"""The HTML of the parts that all pages share: badges, key figures and pictures. All text is escaped here."""

import math
from base64 import b64encode
from collections.abc import Iterable
from functools import cache
from html import escape
from typing import NamedTuple

from engine.render.text.lead import KeyFigure, Status
from engine.render.text.tables import as_html

from .components import WEB
from .openers import figure_html

_LONG_VALUE = 13
_DECADES_EACH_WAY, _LEAST_BAR = 3, 1.5


class Gap(NamedTuple):
    """A table's cell that draws a result over its target: a bar to the right of the line if it is higher."""

    ratio: float


def badge(status: Status) -> str:
    return f'<span class="badge {status.tone}">{escape(str(status))}</span>'


def gap_bar(gap: Gap) -> str:
    decades = math.log10(gap.ratio) if gap.ratio > 0 else -math.inf
    percent = max(_LEAST_BAR, 50 * min(1, abs(decades) / _DECADES_EACH_WAY))
    side = "over" if decades > 0 else "under"
    bar = f'<span class="{side}" style="width:{percent:.1f}%"></span>'
    return f'<span class="gap" role="img" aria-label="{side} the target">{bar}</span>'


def figure_cards(figures: Iterable[KeyFigure], style: str = "cards") -> str:
    """`style` is "cards", or "small" for those that share the verdict's line."""
    cards = []
    for figure in figures:
        size = " long" if len(figure.value) + len(figure.unit) / 2 > _LONG_VALUE else ""
        unit = f" <small>{as_html(figure.unit)}</small>" if figure.unit else ""
        cards.append(
            f'<div class="figure"><dt>{as_html(figure.label)}</dt>'
            f'<dd class="value{size}">{figure_html(figure.value)}{unit}</dd>'
            f'<dd class="note">{as_html(figure.note)}</dd></div>'
        )
    return f'<dl class="figures {style}">{"".join(cards)}</dl>' if cards else ""


@cache
def picture(name: str) -> str:
    """One of our own drawings, which only decorates the words beside it."""
    drawing = b64encode((WEB / "pictures" / f"{name}.svg").read_bytes()).decode()
    return f'<img alt="" src="data:image/svg+xml;base64,{drawing}">'
