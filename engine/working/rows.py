"""A quantity as rows that a person can multiply out or add up."""

from string import ascii_lowercase
from typing import NamedTuple

from .quantities import Home, Input, Quantity, quantities_in
from .terms import Term, either, product, total

_SIGNS = {"sum": ("+", "negative", "−"), "product": ("×", "reciprocal", "÷"), "any": ("or", "", "")}
"""For each operator: its sign, the operator that turns an operand round, and the sign that this one then gets."""
_FEW, _MOST_ROWS = 8, 60


class Row(NamedTuple):
    sign: str
    """How it joins the rows above it; or its letter in the formula."""
    term: Term
    """A quantity, or a plain number."""


class Breakdown(NamedTuple):
    rows: list[Row]
    formula: Term | None = None
    """Where signs cannot say how the rows combine, they have letters, and this says it."""


def breakdown(quantity: Quantity) -> Breakdown:
    """An input has no rows, and nor has a correction. A constant lists what it depends on."""
    if isinstance(quantity, Input) or quantity.is_correction:
        return Breakdown([])
    term = quantity.explanation
    if term.is_number():
        return Breakdown([Row("·", one) for one in _distinct(*quantity.frozen)])
    if isinstance(term, Quantity):
        return Breakdown([Row("", term)])
    if rows := _signed_rows(term):
        return Breakdown(rows)
    return Breakdown([Row(_letter(at), one) for at, one in enumerate(_distinct(term))], term)


def _signed_rows(term: Term) -> list[Row]:
    if term.operator not in _SIGNS:
        return []
    sign, turning, turned_sign = _SIGNS[term.operator]
    rows = [
        Row(turned_sign, operand.operands[0]) if operand.operator == turning else Row(sign, operand)
        for operand in term.operands
    ]
    if not all(isinstance(row.term, Quantity) or row.term.is_number() for row in rows):
        return []
    if rows[0].sign == "÷":
        return []
    return [Row("", rows[0].term), *rows[1:]] if rows[0].sign == sign else rows


def shortened(parts: Breakdown) -> Breakdown:
    """In a long sum, the rows that are 0, or else all but the largest, become one row that opens further."""
    rows, signs = parts.rows, {row.sign for row in parts.rows[1:]}
    if len(rows) <= _FEW or signs not in ({"+"}, {"or"}) or rows[0].sign:
        return parts
    least = sorted((abs(row.term.value) for row in rows), reverse=True)[_MOST_ROWS:]
    kept = [at for at, row in enumerate(rows) if abs(row.term.value) > max(least, default=0)] or list(range(_FEW))
    rest = [rows[at].term for at in sorted(set(range(len(rows))).difference(kept))]
    if len(rest) < 2:
        return parts
    (sign,), first = signs, rest[0]
    unit = first.unit if isinstance(first, Quantity) else ""
    others = Quantity(f"{len(rest):,} more", unit, total(rest) if sign == "+" else either(rest), Home())
    shown = [*(rows[at].term for at in kept), others]
    return Breakdown([Row(sign if at else "", term) for at, term in enumerate(shown)])


def _distinct(*terms: Term) -> list[Quantity]:
    return list({id(quantity): quantity for term in terms for quantity in quantities_in(term)}.values())


def _letter(position: int) -> str:
    round_number, letter = divmod(position, len(ascii_lowercase))
    return ascii_lowercase[letter] + (str(round_number) if round_number else "")


def plainly(quantity: Quantity) -> Term | None:
    """What plain multiplication would give, where a shared event, a time average or a refused credit prevents it."""
    if quantity.plain is not None:
        return quantity.plain
    term = quantity.explanation
    kept = [one for one in term.operands if not (isinstance(one, Quantity) and one.is_correction)]
    if term.operator not in ("sum", "product") or len(kept) == len(term.operands):
        return None
    return total(kept) if term.operator == "sum" else product(kept)
