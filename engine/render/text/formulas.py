"""Writing a term's formula: for a reader, or for a spreadsheet."""

from collections.abc import Callable, Sequence

from ...digits import format_given
from ...working.quantities import Quantity
from ...working.terms import COMPARISONS, Term

COMPARISON, SUM, PRODUCT, POWER, ATOM = range(5)
"""How tightly a piece of a formula holds together. A looser one needs brackets within a tighter one."""
Piece = tuple[str, int]
_WORDS = {"absolute": "abs", "log": "ln", "minimum": "min", "maximum": "max", "normal": "Φ"}
_WORDS |= {"floor": "round down", "ceil": "round up", "trunc": "whole part"}


class Notation:
    """As a reader would write it by hand. A subclass changes the signs."""

    is_for_computing = False
    minus, plus, times, divided_by = " − ", " + ", " × ", " ÷ "
    comparisons: Sequence[str] = (" < ", " ≤ ", " > ", " ≥ ", " = ", " ≠ ")

    def __init__(self, name_of: Callable[[Quantity], str]) -> None:
        self.name_of = name_of

    def written(self, term: Term, tightness: int = COMPARISON) -> str:
        text, own = self.piece(term)
        return text if own >= tightness else f"({text})"

    def piece(self, term: Term) -> Piece:
        operator, operands = term.operator, term.operands
        if isinstance(term, Quantity):
            return self.name_of(term), ATOM
        if operator == "number":
            return self.number(term.value), SUM if term.value < 0 else ATOM
        if operator in COMPARISONS:
            return self.comparison(term)
        if operator == "negative":
            # A spreadsheet would read -a^b as (-a)^b.
            tightness = (
                ATOM
                if "power" in (operands[0].operator, *(one.operator for one in operands[0].operands[:1]))
                else PRODUCT
            )
            return self.minus.strip() + self.written(operands[0], tightness), SUM
        if operator == "power":
            return f"{self.written(operands[0], ATOM)}^{self.written(operands[1], ATOM)}", POWER
        if operator == "restated":
            return self.piece(operands[0 if self.is_for_computing else 1])
        if operator == "reciprocal":
            return self.product([term])
        joins = {"sum": self.sum, "product": self.product, "any": self.any}
        return joins[operator](operands) if operator in joins else self.function(operator, operands)

    def number(self, value: float) -> str:
        return format_given(value).replace("-", "−", value < 0)

    def comparison(self, term: Term) -> Piece:
        sign = self.comparisons[COMPARISONS.index(term.operator)]
        return sign.join(self.written(side, SUM) for side in term.operands), COMPARISON

    def sum(self, terms: Sequence[Term]) -> Piece:
        text = self.written(terms[0], SUM)
        for term in terms[1:]:
            if term.operator == "negative":
                text += self.minus + self.written(term.operands[0], PRODUCT)
            elif term.is_number() and term.value < 0:
                text += self.minus + self.number(-term.value)
            else:
                text += self.plus + self.written(term, PRODUCT)
        return text, SUM

    def product(self, factors: Sequence[Term]) -> Piece:
        above = [self.written(factor, POWER) for factor in factors if factor.operator != "reciprocal"]
        below = [self.written(factor.operands[0], POWER) for factor in factors if factor.operator == "reciprocal"]
        return self.divided_by.join([self.times.join(above) or "1", *below]), PRODUCT

    def any(self, chances: Sequence[Term]) -> Piece:
        return "1 − " + " × ".join(f"(1 − {self.written(chance, PRODUCT)})" for chance in chances), SUM

    def function(self, name: str, operands: Sequence[Term]) -> Piece:
        parts = [self.written(operand) for operand in operands[:3]]
        if name == "saturation":
            return f"1 − exp(−{self.written(operands[0], PRODUCT)})", SUM
        if name == "if":
            return f"{parts[1]} if {parts[0]}, else {parts[2]}", COMPARISON
        if name == "series":
            return f"the sum over its years n of ({parts[0]})^n, weighted so as to follow the trend", COMPARISON
        if name in ("logical_and", "logical_or"):
            return f" {name.removeprefix('logical_')} ".join(parts), COMPARISON
        return f"{_WORDS.get(name, name.removeprefix('logical_'))}({'; '.join(parts)})", ATOM
