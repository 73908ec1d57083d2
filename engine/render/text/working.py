"""The working in words: how a quantity's rows combine, where its inputs come from, and what to know about it."""

import math

from ...digits import LARGEST_DECIMAL, format_given
from ...formats.numbers import format_number, format_quantity
from ...formats.shown import shown_number
from ...models.base import PROBABILITY
from ...study.schema import Study
from ...working.quantities import Input, Quantity
from ...working.rows import Breakdown, plainly
from ...working.terms import Term
from .formulas import Notation

EITHER = '"or" joins independent chances: a or b is a + b − a × b.'
_UNSAID_UNITS = PROBABILITY, "fraction", "times", "switch"
_NO_SOURCE = "No source is given."
_DIGITS = 5
_SAME = 5e-5


def name_of(term: Term) -> str:
    return term.name if isinstance(term, Quantity) else ""


def unit_words(unit: str) -> str:
    return "" if unit in _UNSAID_UNITS else unit


def value_words(term: Term) -> str:
    """With five digits, so that the rows multiply out to it. No whole number is rounded."""
    if not isinstance(term, Quantity):
        return format_given(term.value)
    unit = term.unit if term.unit == PROBABILITY else unit_words(term.unit)
    whole_digits = len(f"{abs(term.value):.0f}") if abs(term.value) < LARGEST_DECIMAL else 0
    return format_quantity(term.value, unit, max(whole_digits, 6 if isinstance(term, Input) else _DIGITS))


def rule_words(parts: Breakdown) -> str:
    """How the rows combine, where their signs do not say it all."""
    if parts.formula is None:
        return EITHER if any(row.sign == "or" for row in parts.rows) else ""
    letters = {id(row.term): row.sign for row in parts.rows}
    return f"= {Notation(lambda quantity: letters[id(quantity)]).written(parts.formula)}"


def source_words(study: Study, given: Input) -> str:
    if given.alternative:
        return "The alternative sets it."
    if not given.parameter:
        return "It is a setting of the study."
    typed = shown_number(given.value, given.unit, study.economics.currency)
    restated = f"That is {typed.look}. " if typed.units else ""
    return restated + (f"Source: {given.source}" if given.source else _NO_SOURCE)


def remark(study: Study, term: Term) -> str:
    """What stands beside a row."""
    if isinstance(term, Input):
        return source_words(study, term)
    if not isinstance(term, Quantity):
        return ""
    return term.note or (source_words(study, term.formula) if isinstance(term.formula, Input) else "")


def caution(quantity: Quantity) -> str:
    """By how much plain multiplication would be wrong, where it would."""
    plain = plainly(quantity)
    if plain is None or math.isclose(plain.value, quantity.value, rel_tol=_SAME):
        return ""
    lead = "With credit for all, plain" if quantity.plain is not None else "Plain"
    words = f"{lead} multiplication would give {format_quantity(plain.value, unit_words(quantity.unit), _DIGITS)}"
    if not (plain.value > 0 and quantity.value > 0):
        return f"{words}."
    ratio, way = quantity.value / plain.value, "low" if plain.value < quantity.value else "high"
    if (factor := max(ratio, 1 / ratio)) >= 2:
        return f"{words}, which is {format_number(factor, 3)} times too {way}."
    return f"{words}, which is {format_number(100 * abs(1 / ratio - 1), 2)} % too {way}."


def opens(term: Term) -> bool:
    """Whether it has rows that say more than its own line does."""
    if not isinstance(term, Quantity) or isinstance(term, Input) or term.is_correction:
        return False
    if isinstance(term.formula, Input):
        return term.explanation is not term.formula
    return bool(term.frozen) or not term.formula.is_number()
