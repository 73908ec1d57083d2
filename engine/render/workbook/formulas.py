"""A term as an Excel formula."""

from collections.abc import Callable, Sequence
from itertools import batched
from typing import NamedTuple

from xlsxwriter.utility import xl_rowcol_to_cell

from ...working.quantities import Quantity
from ...working.terms import COMPARISONS, Term, operation
from ..text.formulas import ATOM, COMPARISON, POWER, PRODUCT, SUM, Notation, Piece

_MOST_OPERANDS, _FEWEST_FOR_A_RANGE = 24, 4
_NAMES = {"absolute": "ABS", "log": "LN", "minimum": "MIN", "maximum": "MAX", "floor": "INT", "normal": "NORMSDIST"}
_NAMES |= {"arcsin": "ASIN", "arccos": "ACOS", "arctan": "ATAN"}
_CONDITIONS = {"logical_and": "AND", "logical_or": "OR", "logical_not": "NOT"}


class Cell(NamedTuple):
    """Rows and columns count from 0."""

    sheet: str
    row: int
    column: int

    def seen_from(self, sheet: str, is_fixed: bool = False) -> str:
        address = xl_rowcol_to_cell(self.row, self.column, is_fixed, is_fixed)
        return address if sheet == self.sheet else f"{quoted_sheet(self.sheet)}!{address}"

    def right(self, columns: int = 1) -> Cell:
        return self._replace(column=self.column + columns)


def quoted_sheet(name: str) -> str:
    return "'" + name.replace("'", "''") + "'"


def ranges(cells: Sequence[Cell], sheet: str) -> list[str]:
    """Cells that follow each other down a column become one range."""
    runs: list[list[Cell]] = []
    for cell in cells:
        if runs and cell == runs[-1][1]._replace(row=runs[-1][1].row + 1):
            runs[-1][1] = cell
        else:
            runs.append([cell, cell])
    return [
        first.seen_from(sheet) + (f":{last.seen_from(last.sheet)}" if last != first else "") for first, last in runs
    ]


class ExcelNotation(Notation):
    is_for_computing = True
    minus, plus, times, divided_by = "-", "+", "*", "/"
    comparisons = "<", "<=", ">", ">=", "=", "<>"

    def __init__(
        self,
        sheet: str,
        cell_of: Callable[[Quantity], Cell],
        name_of: Callable[[Quantity], str],
        set_aside: Callable[[Term], Quantity],
    ) -> None:
        """For a formula on `sheet`. `set_aside` gives a part of a formula that is too long a cell of its own."""
        super().__init__(name_of)
        self._sheet, self._cell_of, self._set_aside = sheet, cell_of, set_aside

    def number(self, value: float) -> str:
        return repr(value).removesuffix(".0").upper()

    def condition(self, term: Term) -> str:
        """True or false, where a term itself is 1 or 0."""
        if term.operator in COMPARISONS:
            return super().comparison(term)[0]
        if term.operator in _CONDITIONS:
            return f"{_CONDITIONS[term.operator]}({','.join(map(self.condition, term.operands))})"
        return f"{self.written(term, SUM)}<>0"

    def comparison(self, term: Term) -> Piece:
        return f"IF({self.condition(term)},1,0)", ATOM

    def _over_ranges(self, function: str, terms: Sequence[Term]) -> Piece | None:
        cells = [self._cell_of(term) for term in terms if isinstance(term, Quantity)]
        found = ranges(cells, self._sheet)
        is_shorter = len(cells) == len(terms) >= _FEWEST_FOR_A_RANGE and len(found) <= min(
            len(cells) / 2, _MOST_OPERANDS
        )
        return (f"{function}({','.join(found)})", ATOM) if is_shorter else None

    def _few(self, operator: str, terms: Sequence[Term]) -> Sequence[Term]:
        while len(terms) > _MOST_OPERANDS:
            terms = [
                self._set_aside(operation(operator, *some)) for some in batched(terms, _MOST_OPERANDS, strict=False)
            ]
        return terms

    def sum(self, terms: Sequence[Term]) -> Piece:
        return self._over_ranges("SUM", terms) or super().sum(self._few("sum", terms))

    def product(self, factors: Sequence[Term]) -> Piece:
        return self._over_ranges("PRODUCT", factors) or super().product(self._few("product", factors))

    def any(self, chances: Sequence[Term]) -> Piece:
        """As a + (1 - a) b, which keeps the digits of small chances where 1 - (1 - a)(1 - b) would lose them."""
        *firsts, last = self._few("any", chances)
        text, rest = self.written(last, PRODUCT), self.written(last, POWER)
        for chance in reversed(firsts):
            own = self.written(chance, PRODUCT)
            text = f"{own}+(1-{own})*{rest}"
            rest = f"({text})"
        return text, SUM

    def function(self, name: str, operands: Sequence[Term]) -> Piece:
        if name in _CONDITIONS:
            return self.comparison(operation(name, *operands))
        if name == "if":
            return f"IF({self.condition(operands[0])},{self.written(operands[1])},{self.written(operands[2])})", ATOM
        parts = [self.written(operand, COMPARISON) for operand in operands]
        if name == "saturation":
            # Excel has no function for 1 - exp(-x), and the plain form loses the digits of a small x.
            x = self.written(operands[0], ATOM)
            return f"IF(ABS({parts[0]})<0.00001,{x}*(1-{x}/2),1-EXP(-{x}))", ATOM
        if name == "ceil":
            return f"-INT(-{self.written(operands[0], ATOM)})", SUM
        if name == "series":
            return f"SERIESSUM({parts[0]},{parts[1]},1,{{{','.join(parts[2:])}}})", ATOM
        return f"{_NAMES.get(name, name.upper())}({','.join(parts)})", ATOM
