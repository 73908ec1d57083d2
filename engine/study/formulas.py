"""Arithmetic on parameters, as imported models have it. A formula is one operator over other parameters."""

from collections.abc import Callable, Iterator
from functools import reduce
from typing import Annotated, Any

import numpy as np

from .laws import Array, Values
from .records import ANY_NUMBER, Fault, Record, number

_MANY = 1_000_000


def _repairable(on_demand: Array, rate: Array, repair: Array, time: Array) -> Array:
    """Open-PSA's GLM: from the probability `on_demand` at the start toward rate/(rate + repair)."""
    total = rate + repair
    return on_demand * np.exp(-total * time) + np.where(total > 0, rate / total * -np.expm1(-total * time), 0)


def _tested(rate: Array, *rest: Array) -> Array:
    """Unavailability at one instant. Tests are instant; so is repair, unless a repair rate follows the rate."""
    interval, first, time = rest[-3:]
    tests, since = np.floor((time - first) / interval), np.where(time <= first, time, (time - first) % interval)
    # At the very instant of a test, its result is not known yet.
    tests, since = np.where((since == 0) & (time > first), (tests - 1, interval + 0 * tests), (tests, since))
    if len(rest) == 3:
        return -np.expm1(-rate * since)
    repair = rest[0]

    def down_after(hours: Array, down: Array) -> Array:
        """From a test, which puts all that is down into repair."""
        gap = (repair - rate) * hours
        mended = repair * hours * np.exp(-rate * hours) * np.where(gap == 0, 1, -np.expm1(-gap) / gap)
        return (1 - down) * -np.expm1(-rate * hours) + down * (1 - mended)

    fresh = down_after(interval, np.zeros(1))
    kept = down_after(interval, np.ones(1)) - fresh
    steady = fresh / (1 - kept)
    at_last_test = steady + (-np.expm1(-rate * first) - steady) * kept ** np.maximum(tests, 0)
    return np.where(time <= first, -np.expm1(-rate * time), down_after(since, at_last_test))


def _folded(step: Callable[[Any, Any], Any]) -> tuple[Callable[..., Any], int, int]:
    return lambda *operands: reduce(step, operands), 1, _MANY


_UNARY = {name: getattr(np, name) for name in ("abs", "cos", "sin", "tan", "cosh", "sinh", "tanh", "exp", "log")}
_UNARY |= {name: getattr(np, name) for name in ("log10", "sqrt", "ceil", "floor")}
_UNARY |= {"neg": np.negative, "acos": np.arccos, "asin": np.arcsin, "atan": np.arctan, "not": np.logical_not}
_BINARY: dict[str, Callable[..., Any]] = {
    "pow": np.power,
    "mod": lambda a, b: np.fmod(np.trunc(a), np.trunc(b)),
    "eq": np.equal,
    "df": np.not_equal,
    "lt": np.less,
    "gt": np.greater,
}
_BINARY |= {"leq": np.less_equal, "geq": np.greater_equal}
OPERATORS: dict[str, tuple[Callable[..., Any], int, int]] = {
    **{name: (function, 1, 1) for name, function in _UNARY.items()},
    **{name: (function, 2, 2) for name, function in _BINARY.items()},
    "add": _folded(np.add),
    "sub": _folded(np.subtract),
    "mul": _folded(np.multiply),
    "div": _folded(np.divide),
    "min": _folded(np.minimum),
    "max": _folded(np.maximum),
    "and": _folded(np.logical_and),
    "or": _folded(np.logical_or),
    "mean": (lambda *operands: sum(operands) / len(operands), 1, _MANY),
    "ite": (np.where, 3, 3),
    "exponential": (lambda rate, time: -np.expm1(-rate * time), 2, 2),
    "Weibull": (lambda scale, shape, delay, time: -np.expm1(-((np.maximum(time - delay, 0) / scale) ** shape)), 4, 4),
    "GLM": (_repairable, 4, 4),
    "periodic-test": (_tested, 4, 5),
    "system-mission-time": (lambda time: time, 0, 0),
}
"""By its name in Open-PSA: the function, and the fewest and most operands."""


class Formula(Record):
    operator: str
    operands: Annotated[tuple[str, ...], number("operand", ANY_NUMBER)] = ()

    def value(self, values: Values, mission_time: float) -> Array:
        operands = [values[operand] for operand in self.operands] or [np.array([mission_time])]
        with np.errstate(all="ignore"):
            return np.asarray(OPERATORS[self.operator][0](*operands), float)

    def faults(self) -> Iterator[Fault]:
        if self.operator not in OPERATORS:
            yield f'its operator "{self.operator}" is not known', f"Use one of: {', '.join(OPERATORS)}."
        elif not OPERATORS[self.operator][1] <= len(self.operands) <= OPERATORS[self.operator][2]:
            yield f'"{self.operator}" cannot take {len(self.operands)} operands', "Correct the formula."
