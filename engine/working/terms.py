"""Arithmetic that remembers how it was done.

A `Term` can stand in for an array of one sample. Running a model's own code on terms therefore gives that code's
formula, so the working does not state the model's rules a second time.
"""

import math
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cached_property, reduce
from typing import Any

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin
from scipy import special

from ..study.laws import mean_between_tests

COMPARISONS = ("less", "less_equal", "greater", "greater_equal", "equal", "not_equal")
_CONDITIONS = ("logical_and", "logical_or", "logical_not")
_FUNCTIONS = (
    *("absolute", "sqrt", "exp", "log", "log10", "floor", "ceil", "trunc", "minimum", "maximum", "power"),
    *("sin", "cos", "tan", "sinh", "cosh", "tanh", "arcsin", "arccos", "arctan"),
)
_OPERATORS: dict[str, Callable[..., Any]] = {
    **{name: getattr(np, name) for name in (*COMPARISONS, *_CONDITIONS, *_FUNCTIONS, "negative")},
    "sum": lambda *terms: sum(terms),
    "product": lambda *factors: math.prod(factors),
    "reciprocal": lambda divisor: np.divide(1.0, divisor),
    "any": lambda *chances: reduce(lambda others, chance: chance + (1 - chance) * others, reversed(chances)),
    "saturation": lambda hazard: -np.expm1(-hazard),
    "if": lambda condition, yes, no: yes if condition else no,
    "restated": lambda precise, _: precise,
    "normal": special.ndtr,
    "series": lambda base, first, *weights: np.dot(weights, np.power(base, first + np.arange(len(weights)))),
}
"""Beside numpy's own: "any" is 1 - (1 - a)(1 - b)..., "saturation" is 1 - exp(-x), "normal" is the standard normal
distribution function, "series" is w0 x^n + w1 x^(n + 1) + ..., and "restated" is a formula with a shorter one that
is equal to it but for rounding."""


class NoFormula(TypeError):
    """The code did something to a term that no formula can say."""


class Term(NDArrayOperatorsMixin):
    """A number, and the operator and operands that gave it. A plain number has the operator "number"."""

    def __init__(self, operator: str, operands: tuple[Term, ...], value: float) -> None:
        self.operator, self.operands, self.value = operator, operands, value

    @cached_property
    def signature(self) -> Hashable:
        """Equal for equal formulas. The sign == cannot say so, as it makes a term."""
        return self.value if self.operator == "number" else (self.operator, *(one.signature for one in self.operands))

    def is_number(self, value: float | None = None) -> bool:
        return self.operator == "number" and value in (None, self.value)

    def __hash__(self) -> int:
        return id(self)

    def __len__(self) -> int:
        return 1

    def __bool__(self) -> bool:
        raise NoFormula("A branch on a term would hold only for its present value.")

    def any(self) -> bool:
        """For `rule_out`, which only asks whether the present values are possible."""
        return bool(self.value)

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        if method != "__call__" or options.keys() - {"out", "where"}:
            raise NoFormula(ufunc.__name__)
        result = _applied(ufunc.__name__, [as_term(one) for one in inputs])
        return choice(options["where"], result, options["out"][0]) if "where" in options else result

    def __array_function__(self, function: Callable[..., Any], _: Any, arguments: Any, options: Any) -> Any:
        if function not in _ARRAY_FUNCTIONS or options:
            raise NoFormula(function.__name__)
        return _ARRAY_FUNCTIONS[function](*map(as_term, arguments))


def as_term(held: Any) -> Term:
    """From a term, a number, or an array that holds one of those."""
    if isinstance(held, np.ndarray) and held.size == 1:
        held = held.item()
    if isinstance(held, Term):
        return held
    if not isinstance(held, int | float | np.generic):
        raise NoFormula(type(held).__name__)
    return Term("number", (), float(held))


ZERO, ONE = as_term(0), as_term(1)


def operation(operator: str, *operands: Any) -> Term:
    """Plain numbers alone give a plain number."""
    terms = tuple(map(as_term, operands))
    with np.errstate(all="ignore"):
        value = float(_OPERATORS[operator](*(term.value for term in terms)))
    return as_term(value) if all(term.is_number() for term in terms) else Term(operator, terms, value)


def _spread(operator: str, operands: Iterable[Any]) -> list[Term]:
    terms = map(as_term, operands)
    return [inner for term in terms for inner in (term.operands if term.operator == operator else (term,))]


def _joined(operator: str, terms: Sequence[Term], neutral: Term) -> Term:
    kept = [term for term in terms if not term.is_number(neutral.value)]
    return operation(operator, *kept) if kept[1:] else next(iter(kept), neutral)


def total(terms: Iterable[Any]) -> Term:
    spread = _spread("sum", terms)
    found = _joined("sum", spread, ZERO)
    return as_term(found.value) if any(term.is_number() and math.isinf(term.value) for term in spread) else found


def negated(term: Term) -> Term:
    return term.operands[0] if term.operator == "negative" else operation("negative", term)


def product(factors: Iterable[Any]) -> Term:
    """Minus signs move to the front."""
    signed = [as_term(factor) for factor in factors]
    is_negative = sum(factor.operator == "negative" for factor in signed) % 2
    spread = _spread("product", (negated(one) if one.operator == "negative" else one for one in signed))
    if any(factor.is_number(0) for factor in spread):
        return ZERO
    found = _joined("product", spread, ONE)
    if any(factor.is_number(math.inf) for factor in spread):
        found = as_term(found.value)
    return negated(found) if is_negative else found


def quotient(dividend: Term, divisor: Term) -> Term:
    if divisor.is_number(1):
        return dividend
    if dividend.is_number() and divisor.is_number():
        return as_term(dividend.value * operation("reciprocal", divisor).value)
    # Made by hand, so that a division by 8760 does not turn into a factor of 0.000114.
    return product([dividend, Term("reciprocal", (divisor,), operation("reciprocal", divisor).value)])


def either(chances: Iterable[Term]) -> Term:
    """The chance that at least one of some independent events occurs."""
    spread = _spread("any", chances)
    return ONE if any(chance.is_number(1) for chance in spread) else _joined("any", spread, ZERO)


def choice(condition: Any, yes: Any, no: Any) -> Term:
    asked = as_term(condition)
    if asked.is_number():
        return as_term(yes if asked.value else no)
    return operation("if", asked, yes, no)


def ratio(dividend: Term, divisor: Term) -> Term:
    """A factor that leads from the divisor to the dividend. It is 1 where the divisor is 0."""
    return choice(operation("equal", divisor, 0), 1, dividend / divisor)


def _power(base: Term, exponent: Term) -> Term:
    if exponent.is_number(0) or base.is_number(1):
        return ONE
    return base if exponent.is_number(1) else operation("power", base, exponent)


def _extreme(operator: str, neutral: float) -> Callable[[Term, Term], Term]:
    return lambda *pair: _joined(operator, pair, as_term(neutral))


def _both(first: Term, second: Term) -> Term:
    return ZERO if first.is_number(0) or second.is_number(0) else operation("logical_and", first, second)


def _expm1(exponent: Term) -> Term:
    return negated(operation("saturation", negated(exponent)))


@mean_between_tests.register
def _mean_between_tests(exposure: Term) -> Term:
    precise = mean_between_tests.dispatch(object)(exposure)
    return operation("restated", precise, 1 + _expm1(-exposure) / exposure)


_REWRITES: dict[str, Callable[..., Term]] = {
    "add": lambda *terms: total(terms),
    "subtract": lambda first, second: total([first, negated(second)]),
    "multiply": lambda *factors: product(factors),
    "divide": quotient,
    "negative": negated,
    "power": _power,
    "minimum": _extreme("minimum", math.inf),
    "maximum": _extreme("maximum", -math.inf),
    "bitwise_and": _both,
    "expm1": _expm1,
    "exprel": lambda exponent: ratio(_expm1(exponent), exponent),
    "log1p": lambda term: operation("log", 1 + term),
    "ndtr": lambda term: operation("normal", term),
    "fmod": lambda dividend, divisor: dividend - divisor * operation("trunc", dividend / divisor),
}
_ARRAY_FUNCTIONS: dict[Callable[..., Any], Callable[..., Term]] = {
    np.where: choice,
    np.clip: lambda term, low, high: _applied("minimum", [_applied("maximum", [term, low]), high]),
    np.zeros_like: lambda _: ZERO,
    np.atleast_2d: lambda term: term,
}


def _applied(name: str, operands: list[Term]) -> Term:
    """One of numpy's functions, by its name."""
    if name in _REWRITES:
        return _REWRITES[name](*operands)
    if name not in _OPERATORS:
        raise NoFormula(name)
    return operation(name, *operands)
