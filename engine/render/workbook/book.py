"""A workbook while it is made. Sheets first give each quantity its cell, and all formulas are written at the end."""

import io
import math
import re
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

import xlsxwriter

from ...formats.tables.sheets import WORKING
from ...formats.text import printable
from ...study.schema import Study
from ...working.quantities import Home, Input, Quantity
from ...working.terms import Term
from . import styles
from .formulas import Cell, ExcelNotation, quoted_sheet
from .styles import Style

Nearby = Mapping[int, Cell]
"""By their `id`: cells beside a formula that repeat its quantities, and that it should therefore use."""
_LONGEST_SHEET_NAME, _LONGEST_NAME, _LONGEST_TEXT = 31, 250, 32_767
_LINE_HEIGHT, _MOST_HEIGHT = 15, 409
_A4 = 9


class Book:
    def __init__(self, study: Study) -> None:
        self.study, self._content = study, io.BytesIO()
        self._file = xlsxwriter.Workbook(self._content, {"in_memory": True})
        self._file.set_properties(
            {"title": printable(study.name), "author": printable(study.author), "category": WORKING}
        )
        self.sheets: dict[str, Any] = {}
        self.homes: dict[int, Cell] = {}
        """By the `id` of each quantity: the cell that holds its formula."""
        self.spoken_names: dict[int, str] = {}
        """Likewise, the defined names that formulas use instead of an address."""
        self._names: set[str] = set()
        ids: dict[str, Iterable[str]] = {"in_": [one.id for one in study.parameters], "out_": study.index.measures}
        ids["total_"] = [one.id for one in study.alternatives]
        self._exact_names = {(prefix + name).casefold() for prefix, own in ids.items() for name in own}
        self._formats: dict[tuple[Any, ...], Any] = {}
        self._widths: dict[str, list[float]] = {}
        self._heights: dict[tuple[str, int], float] = {}
        self._waiting: list[Callable[[], None]] = []
        self._parts: list[Quantity] = []
        self._parts_sheet = ""

    def add_sheet(self, title: str, widths: Iterable[float]) -> str:
        """Gives the name that Excel allows, and that no other sheet has."""
        stem = " ".join(re.sub(r"[\[\]:*?/\\]", " ", printable(title)).split())
        taken, count = {"history", *(name.casefold() for name in self.sheets)}, 1
        name = _shortened(stem, _LONGEST_SHEET_NAME)
        while name.casefold() in taken:
            count += 1
            name = f"{_shortened(stem, _LONGEST_SHEET_NAME - len(str(count)) - 3)} ({count})"
        sheet = self.sheets[name] = self._file.add_worksheet(name)
        self._widths[name] = list(widths)
        for column, width in enumerate(self._widths[name]):
            sheet.set_column(column, column, width)
        sheet.hide_gridlines(2)
        sheet.set_landscape()
        sheet.set_paper(_A4)
        sheet.fit_to_pages(1, 0)
        sheet.set_footer("&L&A&RPage &P of &N")
        return name

    def format(self, *looks: Style) -> Any:
        merged = {"valign": "top"} | {name: value for look in looks for name, value in look.items()}
        key = tuple(sorted(merged.items()))
        if key not in self._formats:
            self._formats[key] = self._file.add_format(merged)
        return self._formats[key]

    def text(self, cell: Cell, words: str, *looks: Style, across: int = 1) -> None:
        """Always as text, whatever it starts with. Wrapped text gets a row that is high enough."""
        sheet, look = self.sheets[cell.sheet], self.format(*looks)
        words = printable(words) if len(words) <= _LONGEST_TEXT else f"{printable(words)[: _LONGEST_TEXT - 1]}…"
        if across > 1:
            sheet.merge_range(cell.row, cell.column, cell.row, cell.column + across - 1, "", look)
        if words:
            sheet.write_string(cell.row, cell.column, words, look)
        else:
            sheet.write_blank(cell.row, cell.column, None, look)
        if size := max((own.get("font_size", 0) for own in looks), default=0):
            self._make_room(cell, 1.5 * size)
        if any(own.get("text_wrap") for own in looks):
            room = sum(self._widths[cell.sheet][cell.column : cell.column + across])
            lines = sum(math.ceil(1.02 * len(line) / room) or 1 for line in words.split("\n"))
            self._make_room(cell, _LINE_HEIGHT * lines)

    def _make_room(self, cell: Cell, height: float) -> None:
        if height > self._heights.get(cell[:2], _LINE_HEIGHT):
            self._heights[cell[:2]] = height
            self.sheets[cell.sheet].set_row(cell.row, min(height, _MOST_HEIGHT))

    def unit(self, cell: Cell, unit: str, *looks: Style) -> None:
        self.text(cell, styles.unit_beside(unit, self.study.economics.currency), *looks, styles.INDENTED)

    def headings(self, cell: Cell, names: Iterable[str], numeric: Iterable[int] = ()) -> None:
        right = set(numeric)
        for at, name in enumerate(names):
            self.text(
                cell.right(at),
                name,
                styles.HEADING,
                styles.RIGHT if at in right else styles.INDENTED if at - 1 in right else {},
            )

    def link(self, cell: Cell, target: Cell, words: str, *looks: Style) -> None:
        address = f"internal:{target.seen_from('')}"
        self.sheets[cell.sheet].write_url(cell.row, cell.column, address, self.format(*looks, styles.LINK), words)

    def number(self, cell: Cell, value: float, *looks: Style) -> None:
        self.sheets[cell.sheet].write_number(cell.row, cell.column, value, self.format(*looks))

    def later(self, write: Callable[[], None]) -> None:
        """For what needs every quantity to have its cell."""
        self._waiting.append(write)

    def formula(self, cell: Cell, text: str | Callable[[], str], value: float | str, *looks: Style) -> None:
        """With the value that it gives, for viewers that do not calculate."""

        def write() -> None:
            written = text if isinstance(text, str) else text()
            shown = printable(value) if isinstance(value, str) else value
            self.sheets[cell.sheet].write_formula(cell.row, cell.column, f"={written}", self.format(*looks), shown)

        self.later(write)

    def notation(self, sheet: str, nearby: Nearby | None = None) -> ExcelNotation:
        def cell_of(quantity: Quantity) -> Cell:
            return (nearby or {}).get(id(quantity)) or self.homes[id(quantity)]

        def name_of(quantity: Quantity) -> str:
            spoken = None if id(quantity) in (nearby or {}) else self.spoken_names.get(id(quantity))
            return spoken or cell_of(quantity).seen_from(sheet)

        return ExcelNotation(sheet, cell_of, name_of, self._set_aside)

    def _set_aside(self, term: Term) -> Quantity:
        if not self._parts:
            self._parts_sheet = self.add_sheet("Parts of long formulas", [24])
            self.text(Cell(self._parts_sheet, 0, 0), "Parts of long formulas", styles.TITLE)
        self._parts.append(part := Quantity("", "", term, Home()))
        self.place(Cell(self._parts_sheet, len(self._parts) + 1, 0), part)
        return part

    def show(self, cell: Cell, term: Term, *looks: Style, unit: str = "", nearby: Nearby | None = None) -> None:
        """A term's value, by its formula. For a quantity, that refers to its own cell."""
        unit = term.unit if isinstance(term, Quantity) else unit
        looks = styles.of_number(term.value, unit, self.study.economics.currency), styles.RIGHT, *looks
        is_finite = math.isfinite(term.value)
        if term.is_number() and is_finite:
            self.number(cell, term.value, *looks)
        elif is_finite and not _can_divide_by_zero(term):
            self.formula(cell, lambda: self.notation(cell.sheet, nearby).written(term), term.value, *looks)
        else:
            words = "infinite" if math.isinf(term.value) else "undefined"
            written = partial(self._or_else, cell, term, words, nearby)
            self.formula(
                cell, f'"{words}"' if term.is_number() else written, term.value if is_finite else words, *looks
            )

    def _or_else(self, cell: Cell, term: Term, words: str, nearby: Nearby | None) -> str:
        return f'IFERROR({self.notation(cell.sheet, nearby).written(term)},"{words}")'

    def place(self, cell: Cell, quantity: Quantity, *looks: Style, nearby: Nearby | None = None) -> None:
        """Make this the quantity's own cell."""
        self.homes[id(quantity)] = cell
        marked = styles.CONSTANT if quantity.is_constant else {}
        self.show(cell, quantity.formula, *looks, marked, unit=quantity.unit, nearby=nearby)

    def has_placed(self, quantity: Quantity) -> bool:
        return id(quantity) in self.homes

    def define(self, prefix: str, element_id: str, cell: Cell) -> str:
        """Characters that Excel does not allow become _. Of two ids that are then alike, the later gets a number."""
        stem = (prefix + "".join(one if _is_allowed(one) else "_" for one in element_id))[:_LONGEST_NAME]
        name, count = stem, 1
        # An id that needs no change keeps its name, wherever it stands.
        kept_for_another = self._exact_names if stem != prefix + element_id else ()
        while name.casefold() in self._names or name.casefold() in kept_for_another:
            count += 1
            name = f"{stem}_{count}"
        self._names.add(name.casefold())
        self._file.define_name(name, f"={quoted_sheet(cell.sheet)}!{cell.seen_from(cell.sheet, is_fixed=True)}")
        return name

    def colour_by_start(self, first: Cell, last: Cell, looks: Mapping[str, Style]) -> None:
        """The cells between these two take a look by how their text begins."""
        for start, look in looks.items():
            rule = {"type": "text", "criteria": "begins with", "value": start, "format": self._file.add_format(look)}
            self.sheets[first.sheet].conditional_format(*first[1:], *last[1:], rule)

    def finished(self) -> bytes:
        # Writing one formula can add others.
        while self._waiting:
            waiting, self._waiting = self._waiting, []
            for write in waiting:
                write()
        self._file.close()
        return self._content.getvalue()


def _can_divide_by_zero(term: Term) -> bool:
    """By a result, such as a failure rate. An input that divides cannot validly be 0."""
    divisors = (one.operands[0] for one in term.operands if one.operator == "reciprocal")
    return any(isinstance(divisor, Quantity) and not isinstance(divisor, Input) for divisor in divisors)


def _is_allowed(character: str) -> bool:
    return character.isalpha() or character in "0123456789_."


def _shortened(name: str, most: int) -> str:
    """Excel counts in UTF-16, and allows no apostrophe at either end."""
    return name.encode("utf-16-le")[: 2 * most].decode("utf-16-le", "ignore").strip("' ") or "Sheet"
