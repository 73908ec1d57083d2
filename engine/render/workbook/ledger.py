"""An option's ledger: a row for each year, and a column for each line and for what it is made of."""

from collections.abc import Hashable, Sequence
from typing import Any

from ...working.ledger import AMOUNT, FACTOR, PRESENT_VALUE, Ledger, span_words
from ...working.quantities import Quantity
from ..text.ledger import TIMING
from ..text.working import unit_words
from . import styles
from .book import Book
from .formulas import Cell
from .inputs import Inputs

_BAND_ROW, _HEADING_ROW, _TOTAL_ROW = 6, 7, 8
_FIRST_WIDTH, _WIDTH = 18, 17
_BANDS = {
    PRESENT_VALUE: "In today's money",
    AMOUNT: "Before discounting",
    FACTOR: "Discounting",
    "": "What the amounts are made of",
}
Column = dict[tuple[float, float], Quantity]


def _band(topic: Any) -> str:
    return topic[0] if isinstance(topic[0], str) and topic[0] in _BANDS else ""


def _columns(quantities: Sequence[Quantity]) -> list[tuple[Hashable, Column]]:
    """Two quantities of one topic and one year get a column each."""
    found: dict[Hashable, list[Column]] = {}
    for quantity in quantities:
        span, own = quantity.home.span, found.setdefault(quantity.home.topic, [])
        assert span
        if all(span in column for column in own):
            own.append({})
        next(column for column in own if span not in column)[span] = quantity
    columns = [(topic, column) for topic, own in found.items() for column in own]
    return sorted(columns, key=lambda entry: list(_BANDS).index(_band(entry[0])))


def write_ledger(book: Book, inputs: Inputs, ledger: Ledger, quantities: Sequence[Quantity]) -> None:
    """`quantities` are those of this option that belong to a span of years."""
    columns = _columns(quantities)
    sheet = book.add_sheet(f"Ledger {ledger.case}", [_FIRST_WIDTH, *[_WIDTH] * max(len(columns), 6)])
    spans = sorted({span for _, column in columns for span in column})
    rows = {span: _TOTAL_ROW + 1 + at for at, span in enumerate(spans)}
    book.text(Cell(sheet, 0, 0), f"Ledger: {ledger.case}", styles.TITLE)
    book.text(Cell(sheet, 1, 0), TIMING, styles.QUIET, styles.WRAPPED, across=7)
    inputs.banner(Cell(sheet, 2, 0), [ledger.total], 7)
    book.text(Cell(sheet, 4, 0), "Total cost", styles.TOTAL)
    book.place(Cell(sheet, 4, 1), ledger.total, styles.TOTAL)
    book.text(Cell(sheet, _HEADING_ROW, 0), "When", styles.HEADING)
    book.text(Cell(sheet, _TOTAL_ROW, 0), "All years", styles.TOTAL)
    for span, row in rows.items():
        book.text(Cell(sheet, row, 0), span_words(*span), styles.ROW)
    lines, band = {line.home.topic: line for line in ledger.lines.values()}, None
    for at, (topic, column) in enumerate(columns, start=1):
        if _band(topic) != band:
            band = _band(topic)
            book.text(Cell(sheet, _BAND_ROW, at), _BANDS[band], styles.QUIET, {"bold": True})
        named = lines.get(topic, next(iter(column.values())))
        unit = f" ({named.unit})" if unit_words(named.unit) else ""
        book.text(Cell(sheet, _HEADING_ROW, at), named.name + unit, styles.HEADING, styles.RIGHT)
        if topic in lines:
            book.place(Cell(sheet, _TOTAL_ROW, at), lines[topic], styles.TOTAL)
        else:
            book.text(Cell(sheet, _TOTAL_ROW, at), "", styles.TOTAL)
        for span, row in rows.items():
            if span in column:
                book.place(Cell(sheet, row, at), column[span], styles.ROW)
            else:
                book.text(Cell(sheet, row, at), "", styles.ROW)
    book.sheets[sheet].freeze_panes(_TOTAL_ROW + 1, 1)
    book.sheets[sheet].repeat_rows(_HEADING_ROW)
