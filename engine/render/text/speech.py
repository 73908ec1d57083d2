"""Numbers and lists as they are said aloud."""

import math
from collections.abc import Iterable

from ...formats.numbers import format_number, format_pair, format_percent, format_quantity
from ...models.base import PER_YEAR, PROBABILITY

_RARE = 0.2


def listed(names: Iterable[str]) -> str:
    *first, last = [*names] or [""]
    return f"{', '.join(first)} and {last}" if first else last


def how_often_right(share: float) -> str:
    """It never rounds to all or none."""
    if share in (0, 1):
        return "in every trial" if share else "in no trial"
    if share > 0.995 or share < 0.005:
        return "in over 99 cases of 100" if share > 0.5 else "in under 1 case of 100"
    whole = 10 if 0.095 <= share <= 0.935 else 100
    count = round(share * whole)
    return f"in {count} case{'s' * (count != 1)} of {whole}"


def one_in(value: float, unit: str, digits: int = 3) -> str:
    """ "1 in 133,000 years", for a small frequency or probability; otherwise empty."""
    if unit not in (PER_YEAR, PROBABILITY) or not 1e-15 < value < _RARE:
        return ""
    count = 1 / value
    digits = min(digits, 2) if count < 99.5 else digits
    for size, word in ((1e12, "trillion"), (1e9, "billion"), (1e6, "million"), (1, "")):
        if count >= size * 0.9995:
            return " ".join(
                filter(None, ("1 in", format_number(count / size, digits), word, "years" * (unit == PER_YEAR)))
            )
    return ""


def spoken(value: float, unit: str, digits: int = 4) -> str:
    """With "1 in ..." beside it, where that helps."""
    words, rarity = format_quantity(value, unit, digits), one_in(value, unit, min(digits, 3))
    return f"{words} ({rarity})" if rarity else words


def from_to(old: float, new: float, unit: str) -> str:
    """ "rises from 2 to 6 litres per year, 3 times as much"."""
    if math.isclose(old, new, rel_tol=1e-9):
        return f"stays at {format_quantity(new, unit, 3)}"
    digits = next((n for n in range(3, 10) if format_number(old, n) != format_number(new, n)), 10)
    words = f"{'rises' if new > old else 'falls'} from {format_pair(old, new, unit, digits)}"
    if not 0 < old < math.inf or not 0 < new < math.inf:
        return words
    if new >= 2 * old:
        return f"{words}, {format_number(new / old, 3)} times as much"
    return f"{words}, by {format_percent(abs(new / old - 1))}"
