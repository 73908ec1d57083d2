"""Numbers that are printed beside each other, and so are written alike."""

from collections.abc import Sequence

from ..formats.numbers import Rounded, format_number, format_quantity, notation_for
from ..models.base import PROBABILITY

_DIGITS, _MOST_DIGITS = 4, 7


def figures(values: Sequence[float | None], unit: str = "") -> list[str]:
    """In one notation, and without their unit. A probability near 1 keeps the digits after its nines."""
    notation = notation_for((value for value in values if value is not None), _DIGITS)

    def written(value: float | None) -> str:
        if value is None:
            return format_number(value)
        is_near_one = unit == PROBABILITY and 0.99 < value < 1
        return Rounded.of(format_quantity(value, unit) if is_near_one else notation(value), value, _DIGITS)

    return list(map(written, values))


def sums_of_money(values: Sequence[float], currency: str) -> list[str]:
    """With their currency, and with more digits only where two would otherwise look the same."""

    def distinct(digits: int) -> int:
        return len({format_quantity(value, currency, digits) for value in values})

    digits = next(digits for digits in range(_DIGITS, _MOST_DIGITS + 1) if distinct(digits) >= distinct(_MOST_DIGITS))
    return [Rounded.of(format_quantity(value, currency, digits), value, digits) for value in values]
