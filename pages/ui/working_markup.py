"""A quantity's working as HTML, in which each row opens further without the server."""

from collections import deque
from collections.abc import Sequence
from html import escape

from engine.render.text.tables import as_html
from engine.render.text.working import caution, name_of, opens, remark, rule_words, value_words
from engine.study.schema import Study
from engine.working.quantities import Quantity
from engine.working.rows import Breakdown, Row, breakdown, shortened

from .openers import opener

Route = tuple[int, ...]
"""The position of a row at each level below the figure that was clicked."""
_MOST_ROWS, _MOST_IN_VIEW, _MOST_LEVELS = 500, 26, 8


def rows_of(quantity: Quantity) -> Breakdown:
    return shortened(breakdown(quantity))


def address_of(figure: str, route: Route) -> str:
    return "/".join((figure, *map(str, route)))


class WorkingMarkup:
    """Rows beyond a budget are buttons, which start again from that row."""

    def __init__(self, study: Study, rows: Sequence[Row], figure: str = "", route: Route = ()) -> None:
        self._study, self._figure, self._rows, self._route = study, figure, rows, route
        self._opened: dict[Route, Breakdown] = {}
        waiting, count = deque(((*route, at), row) for at, row in enumerate(rows)), len(rows)
        while waiting and count < _MOST_ROWS:
            place, row = waiting.popleft()
            if isinstance(row.term, Quantity) and opens(row.term) and len(place) - len(route) < _MOST_LEVELS:
                parts = self._opened[place] = rows_of(row.term)
                count += len(parts.rows)
                waiting += (((*place, at), inner) for at, inner in enumerate(parts.rows))

    def html(self, unfolded: bool = True) -> str:
        """If they are few enough, the first rows are open at once."""
        inner = (self._opened.get((*self._route, at)) for at in range(len(self._rows)))
        is_short = len(self._rows) + sum(len(parts.rows) for parts in inner if parts) <= _MOST_IN_VIEW
        return self._listed(self._rows, self._route, unfolded and is_short)

    def _listed(self, rows: Sequence[Row], route: Route, is_open: bool) -> str:
        return "".join(self._row(row, (*route, at), is_open) for at, row in enumerate(rows))

    def _row(self, row: Row, route: Route, is_open: bool) -> str:
        term, parts = row.term, self._opened.get(route)
        name = as_html(name_of(term))
        if parts is None and opens(term) and self._figure:
            name = opener(address_of(self._figure, route), name, "Open this row")
        is_marked = isinstance(term, Quantity) and (term.is_correction or term.is_refused)
        line = (
            f'<span class="sign">{escape(row.sign)}</span>'
            f'<span class="name">{name}<small>{as_html(remark(self._study, term))}</small></span>'
            f'<span class="number">{as_html(value_words(term))}</span>'
        )
        if parts is None or not isinstance(term, Quantity):
            return f'<div class="line{" marked" if is_marked else ""}">{line}</div>'
        is_open = is_open and term.value != 0
        inner = preamble(term, parts) + self._listed(parts.rows, route, len(parts.rows) == 1)
        return f'<details{" open" if is_open else ""}><summary class="line">{line}</summary>{inner}</details>'


def preamble(quantity: Quantity, parts: Breakdown) -> str:
    """What is to be read before its rows."""
    rule = "It depends on these." if quantity.is_constant else rule_words(parts)
    said = (("caution", caution(quantity)), ("rule", rule))
    return "".join(f'<p class="{kind}">{as_html(words)}</p>' for kind, words in said if words)
