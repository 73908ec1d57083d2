"""The sheet of inputs, and how the workbook knows that a changed one has made a constant stale."""

import math
from collections.abc import Hashable, Sequence

from ...formats.shown import shown_number
from ...study.records import Domain
from ...study.units import conversion
from ...working.quantities import Input, Limit, Quantity, below, quantities_in
from ...working.terms import Term
from ..text.summary import input_row
from . import styles
from .book import Book
from .formulas import Cell, ranges
from .styles import Style

STALE = "Stale"
_HEADINGS = (
    "Input",
    "Value",
    "Unit",
    "As exported",
    "Changed",
    "Not valid",
    "Range",
    "Source",
    "In the formulas",
    "Unit",
)
WIDTHS = 46, 15, 16, 15, 10, 10, 34, 50, 15, 12
_NAME, _VALUE, _UNIT, _EXPORTED, _CHANGED, _INVALID, _RANGE, _SOURCE, _CONVERTED, _KEPT_UNIT = range(10)
FIRST_ROW = 7
_MOST_RANGES = 200
_FLAG: Style = {"num_format": '"yes";;', "align": "center"}


class Inputs:
    """Each input has a flag that is 1 once it is changed, and each formula's limit one that is 1 once it is passed."""

    def __init__(self, book: Book, sheet: str, inputs: Sequence[Input], quantities: Sequence[Quantity]) -> None:
        """`quantities` are all that the workbook holds, each after those that it needs."""
        self._book, self.sheet, self._inputs = book, sheet, inputs
        book.headings(Cell(sheet, FIRST_ROW - 1, 0), _HEADINGS, (_VALUE, _EXPORTED, _CONVERTED))
        book.sheets[sheet].freeze_panes(FIRST_ROW, 1)
        self._flags = [self._add(Cell(sheet, FIRST_ROW + at, 0), given) for at, given in enumerate(inputs)]
        self._changes = {id(given): 1 << at for at, given in enumerate(inputs)}
        """For each quantity, a bit for the flag of each input that it depends on."""
        self._staleness: dict[int, int] = {}
        """For each quantity, a bit for each flag that makes it stale."""
        self._limits: dict[Hashable, int] = {}
        self._next_row = FIRST_ROW + len(inputs) + 1
        for quantity in quantities:
            self._follow(quantity)

    def _add(self, start: Cell, given: Input) -> Cell:
        book, study = self._book, self._book.study
        units = shown_number(given.value, given.unit, study.economics.currency).units
        unit, factor = (units[0], conversion(*units) or 1) if units else (given.unit, 1)
        value, cell = float(f"{given.value / factor:.15g}") if units else given.value, start.right(_VALUE)
        look = _typed_look(value, unit, study.economics.currency)
        parameter = study.parameter(given.parameter) if given.parameter and not given.alternative else None
        book.text(start, given.name, styles.ROW, styles.WRAPPED)
        book.number(cell, value, look, styles.INPUT)
        book.unit(start.right(_UNIT), "1 on, 0 off" if unit == "switch" else unit, styles.ROW)
        book.number(start.right(_EXPORTED), value, look, styles.ROW, styles.QUIET)
        uncertainty = input_row(study, parameter)["Uncertainty"] if parameter else ""
        book.text(start.right(_RANGE), uncertainty, styles.ROW, styles.QUIET, styles.WRAPPED)
        book.text(start.right(_SOURCE), given.source, styles.ROW, styles.QUIET, styles.WRAPPED)
        name = book.define(*_name_for(given), cell)
        if units:
            book.homes[id(given)] = start.right(_CONVERTED)
            scaled = f"{name}*{factor:.15g}" if factor > 1 else f"{name}/{1 / factor:.15g}"
            book.formula(
                start.right(_CONVERTED),
                scaled,
                given.value,
                styles.of_number(given.value, given.unit, study.economics.currency),
                styles.ROW,
            )
            book.unit(start.right(_KEPT_UNIT), given.unit, styles.ROW)
        else:
            book.homes[id(given)], book.spoken_names[id(given)] = cell, name
        own, exported = (one.seen_from(self.sheet) for one in (cell, start.right(_EXPORTED)))
        book.formula(start.right(_CHANGED), f"IF({own}={exported},0,1)", 0, styles.ROW, _FLAG)
        rule = _rule(own, given.domain, factor)
        book.formula(start.right(_INVALID), f"IF({rule},0,1)", 0, styles.ROW, _FLAG, {"font_color": "#A3200F"})
        cure = given.domain.cure or "Enter a number that this input can have."
        check = {"validate": "custom", "value": f"={rule}", "error_title": "Not valid", "error_message": cure}
        book.sheets[self.sheet].data_validation(*cell[1:], *cell[1:], check)
        return start.right(_CHANGED)

    def _follow(self, quantity: Quantity) -> None:
        if isinstance(quantity, Input):
            self._staleness[id(quantity)] = 0
            return
        frozen = self._bits(self._changes, *quantity.frozen)
        self._changes[id(quantity)] = self._bits(self._changes, quantity.formula) | frozen
        stale = self._bits(self._staleness, quantity.formula) | frozen
        for limit in quantity.limits:
            if (key := limit.is_passed.signature) not in self._limits:
                self._limits[key] = 1 << len(self._flags)
                self._flags.append(self._add_limit(limit))
            stale |= self._limits[key]
        self._staleness[id(quantity)] = stale

    @staticmethod
    def _bits(known: dict[int, int], *terms: Term) -> int:
        found = 0
        for term in terms:
            for quantity in quantities_in(term):
                found |= known[id(quantity)]
        return found

    def _add_limit(self, limit: Limit) -> Cell:
        book, (is_passed, words, _) = self._book, limit
        column = _INVALID if limit.is_refused else _CHANGED
        if len(self._flags) == len(self._inputs):
            book.text(Cell(self.sheet, self._next_row, 0), "Where the formulas stop holding", styles.SECTION)
            self._next_row += 1
        start = Cell(self.sheet, self._next_row, 0)
        self._next_row += 1
        book.text(start, words, styles.ROW, styles.QUIET, styles.WRAPPED, across=_CHANGED)

        def formula() -> str:
            return f"IFERROR({book.notation(self.sheet).written(is_passed)},1)"

        book.formula(start.right(column), formula, is_passed.value, styles.ROW, _FLAG)
        return start.right(column)

    def _count(self, bits: int, sheet: str) -> str:
        cells = [cell for at, cell in enumerate(self._flags) if bits >> at & 1]
        found = ranges(cells, sheet)
        if len(found) > _MOST_RANGES:
            # Too many for one formula. The flags between them count too, which errs toward "stale".
            found = ranges(self._flags[self._flags.index(cells[0]) : self._flags.index(cells[-1]) + 1], sheet)
        return f"SUM({','.join(found)})" if found else "0"

    def can_go_stale(self, *terms: Term) -> bool:
        return bool(self._bits(self._staleness, *terms))

    def is_stale(self, sheet: str, *terms: Term) -> str:
        """A condition, for a formula on this sheet."""
        return f"{self._count(self._bits(self._staleness, *terms), sheet)}>0"

    def has_changed(self, sheet: str, *terms: Term) -> str:
        """Likewise, that any input behind the terms has."""
        return f"{self._count(self._bits(self._changes, *terms), sheet)}>0"

    def mark(self, cell: Cell, terms: Sequence[Term], *looks: Style, otherwise: str = "") -> None:
        """A cell that says "Stale" once these are."""
        if self.can_go_stale(*terms):
            formula = f'IF({self.is_stale(cell.sheet, *terms)},"{STALE}","{otherwise}")'
            self._book.formula(cell, formula, otherwise, *looks)
        else:
            self._book.text(cell, otherwise, *looks)

    def banner(self, cell: Cell, results: Sequence[Term], across: int) -> None:
        """One line on whether these results can be trusted as the inputs now stand."""
        book, last_input = self._book, FIRST_ROW + max(len(self._inputs), 1) - 1
        changed, invalid = (
            f"SUM({Cell(self.sheet, FIRST_ROW, column).seen_from(cell.sheet)}:{Cell('', last, column).seen_from('')})"
            for column, last in ((_CHANGED, last_input), (_INVALID, self._next_row))
        )
        as_exported = "All inputs are as exported."
        formula = (
            f'IF({invalid}>0,"Not valid: no result can be trusted. The Inputs sheet marks what is wrong.",'
            f'IF({self.is_stale(cell.sheet, *results)},"{STALE}: a changed input reaches a number that only Bowknot '
            'can work out. Do not rely on the results that are marked.",'
            f'IF({changed}>0,"Inputs changed since the export: "&{changed}&". The results follow them.",'
            f'"{as_exported}")))'
        )
        book.text(cell, "", styles.QUIET, across=across)
        book.formula(cell, formula, as_exported, styles.QUIET)
        book.colour_by_start(cell, cell, {"Not valid": styles.BAD, STALE: styles.BAD, "Inputs": styles.DOUBT})


def needed_by(results: Sequence[Term]) -> list[Quantity]:
    """All that the workbook has to hold for these, each after what its formula needs."""

    def computing(quantity: Quantity) -> list[Term]:
        return [quantity.formula, *quantity.frozen]

    def showing(quantity: Quantity) -> list[Term]:
        found = [*computing(quantity), *(limit.is_passed for limit in quantity.limits)]
        if not quantity.is_large:
            found += [quantity.explanation] if quantity.plain is None else [quantity.explanation, quantity.plain]
        return found

    return below(below(results, showing), computing)


def _name_for(given: Input) -> tuple[str, str]:
    if given.alternative:
        return "set_", f"{given.alternative}_{given.parameter}"
    return ("in_", given.parameter) if given.parameter else ("", given.name.lower())


def _typed_look(value: float, unit: str, currency: str) -> Style:
    """All the digits that were typed, but not all that a fit gave."""
    if unit == "fraction" and round(value, 4) == value:
        return {"num_format": "0.0#%"}
    is_whole = abs(value) >= 1000 and value.is_integer()
    if unit.startswith(currency) or float(f"{value:.8g}") != value:
        return styles.of_number(value, unit, currency)
    return {"num_format": "#,##0" if is_whole else "0.0###E+00" if 0 < abs(value) < 1e-4 else "General"}


def _rule(cell: str, domain: Domain, factor: float) -> str:
    """That the cell holds a number within the domain."""
    if domain.ends_only:
        return f"AND(ISNUMBER({cell}),OR({cell}={domain.low:g},{cell}={domain.high:g}))"
    parts = [f"ISNUMBER({cell})"]
    if domain.low > -math.inf:
        parts.append(f"{cell}{'>' if domain.excludes_low else '>='}{domain.low / factor:.15g}")
    if domain.high < math.inf:
        parts.append(f"{cell}<={domain.high / factor:.15g}")
    return f"AND({','.join(parts)})"
