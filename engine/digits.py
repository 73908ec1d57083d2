"""How one number is written, in a study's decimal style. Every layer's messages use it."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Literal

Style = Literal["point", "comma"] | None
SMALLEST_DECIMAL, LARGEST_DECIMAL = 1e-4, 1e9
"""Beyond these, a number has too many zeros to count, and is written with a power of ten."""
_style: ContextVar[Style] = ContextVar("style", default=None)


@contextmanager
def in_style(style: Style) -> Iterator[None]:
    """Inside this block, numbers are written and typed with a study's decimal mark."""
    token = _style.set(style)
    try:
        yield
    finally:
        _style.reset(token)


def current_style() -> Style:
    return _style.get()


def styled(written: str) -> str:
    """With a decimal comma, thousands are set apart by a space, which cannot be misread."""
    return written.replace(",", "\u00a0").replace(".", ",") if current_style() == "comma" else written


class Rounded(str):
    """A number as it is shown. It keeps its whole value, for a table's download."""

    value: float
    digits: int

    @classmethod
    def of(cls, shown: str, value: float, digits: int) -> Rounded:
        rounded = cls(shown)
        rounded.value, rounded.digits = float(value), digits
        return rounded


def format_number(value: float | None, digits: int = 4) -> str:
    """A result for reading, rounded to `digits` significant digits."""
    if value is None or math.isnan(value):
        return "undefined"
    if math.isinf(value):
        return "infinite" if value > 0 else "minus infinite"
    return Rounded.of(_rounded(value, digits), value, digits)


def format_given(value: float | None) -> str:
    """A number that the user gave, as a message quotes it."""
    return format_number(value, 6)


def _rounded(value: float, digits: int) -> str:
    rounded = float(f"{value:.{digits}g}")
    if rounded == 1 and value < 1:
        # A probability shown as 1 would claim certainty.
        return _rounded(value, digits + 1)
    if rounded == 0:
        return "0"
    if SMALLEST_DECIMAL <= abs(rounded) < LARGEST_DECIMAL:
        return styled(f"{rounded:,.15g}")
    mantissa, exponent = f"{rounded:.{digits - 1}e}".split("e")
    return styled(f"{float(mantissa):.15g}e{int(exponent)}")
