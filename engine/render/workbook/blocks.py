"""Quantities as blocks of rows, as the page shows them: each result, and under it the rows that make it."""

from collections.abc import Sequence

from ...working.quantities import Input, Quantity
from ...working.rows import Breakdown, breakdown, plainly
from ...working.terms import Term
from ..text.working import name_of, opens, rule_words
from . import styles
from .book import Book
from .formulas import Cell
from .inputs import STALE, Inputs
from .styles import Style

WIDTHS = 4, 58, 15, 20, 10, 70
_SIGN, _NAME, _VALUE, _UNIT, _STATE, _REMARK = range(6)
_BY_DIAGRAM = "It is exact, by its decision diagram. Bowknot shows its gates."


class Blocks:
    def __init__(self, book: Book, inputs: Inputs, start: Cell) -> None:
        self._book, self._inputs, self._sheet, self._row = book, inputs, start.sheet, start.row
        self._own: set[int] = set()

    def add(self, quantities: Sequence[Quantity], heading: str = "") -> None:
        """One that is a single line takes its place in the first block that uses it."""
        book = self._book
        if not (waiting := [quantity for quantity in quantities if not book.has_placed(quantity)]):
            return
        if heading:
            book.text(Cell(self._sheet, self._row, _NAME), heading, styles.SECTION)
            self._row += 1
        first = Cell(self._sheet, self._row, _STATE)
        self._own = set(map(id, waiting))
        for quantity in filter(_has_rows, waiting):
            if not book.has_placed(quantity):
                self._block(quantity)
        for quantity in waiting:
            if not book.has_placed(quantity):
                self._line("", quantity, styles.ROW)
        book.colour_by_start(first, first._replace(row=self._row), {STALE: styles.BAD})
        self._row += 1

    def _behind_its_name(self, quantity: Quantity, cell: Cell) -> Quantity:
        """Where it only gives another quantity of this sheet a new name, the two share a cell and a block."""
        while (
            isinstance(inner := quantity.formula, Quantity) and not quantity.is_large and quantity.explanation is inner
        ):
            if id(inner) not in self._own or self._book.has_placed(inner) or not _has_rows(inner):
                break
            self._book.homes[id(quantity)], quantity = cell, inner
        return quantity

    def _block(self, named: Quantity) -> None:
        book, start = self._book, Cell(self._sheet, self._row, 0)
        quantity = self._behind_its_name(named, start.right(_VALUE))
        parts = Breakdown([]) if quantity.is_large else breakdown(quantity)
        self._row += 1
        nearby = {id(row.term): self._line(*row, styles.ROW) for row in parts.rows}
        is_explained = quantity.explanation is not quantity.formula if parts.rows else True
        book.place(start.right(_VALUE), quantity, styles.TOTAL, nearby=None if is_explained else nearby)
        remarks = rule_words(parts), quantity.note or (_BY_DIAGRAM if quantity.is_large else "")
        self._words(start, "", named, " ".join(filter(None, remarks)), styles.TOTAL)
        self._inputs.mark(start.right(_STATE), [named], styles.TOTAL)
        if parts.rows and (plain := plainly(quantity)) is not None:
            aside = Cell(self._sheet, self._row, 0)
            book.text(aside.right(_NAME), "Plain multiplication would give", styles.QUIET, styles.INDENTED)
            book.show(aside.right(_VALUE), plain, styles.QUIET, unit=quantity.unit, nearby=nearby)
            self._row += 1
        self._row += 1

    def _line(self, sign: str, term: Term, look: Style) -> Cell:
        book, start = self._book, Cell(self._sheet, self._row, 0)
        self._row += 1
        remark = ""
        if isinstance(term, Quantity) and id(term) in self._own and not _has_rows(term) and not book.has_placed(term):
            book.place(start.right(_VALUE), term, look)
        else:
            book.show(start.right(_VALUE), term, look)
        if isinstance(term, Quantity):
            given = term.formula if isinstance(term.formula, Input) else term
            remark = given.source if isinstance(given, Input) else "" if _has_rows(term) else term.note
            self._inputs.mark(start.right(_STATE), [term], look, otherwise="Constant" if term.is_constant else "")
        else:
            book.text(start.right(_STATE), "", look)
        self._words(start, sign, term, remark, look, styles.INDENTED)
        return start.right(_VALUE)

    def _words(self, start: Cell, sign: str, term: Term, remark: str, look: Style, indent: Style | None = None) -> None:
        book = self._book
        book.text(start.right(_SIGN), sign, look, styles.RIGHT)
        book.text(start.right(_NAME), name_of(term), look, styles.WRAPPED, indent or {})
        book.unit(start.right(_UNIT), term.unit if isinstance(term, Quantity) else "", look, {"bold": False})
        book.text(start.right(_REMARK), remark, look, styles.QUIET, styles.WRAPPED, {"bold": False})


def _has_rows(quantity: Quantity) -> bool:
    return not quantity.is_constant and (quantity.is_large or opens(quantity))
