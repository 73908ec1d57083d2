"""Converting between units that people type, such as "years" and "per 1000 km yr"."""

import re
from collections import Counter
from fractions import Fraction
from functools import lru_cache

from .laws import HOURS_PER_YEAR

_YEAR = Fraction(HOURS_PER_YEAR)
_SIZES: dict[str, dict[str, Fraction | int]] = {
    "time": {
        "s sec second": Fraction(1, 3600),
        "min minute": Fraction(1, 60),
        "h hr hour": 1,
        "d day": 24,
        "wk week": 168,
        "mo month": _YEAR / 12,
        "y yr year annum": _YEAR,
    },
    "length": {
        "mm": 1,
        "cm": 10,
        "m metre meter": 1000,
        "km": 10**6,
        "mile": 1_609_344,
        "inch inche": Fraction("25.4"),
    },
    "pressure": {"Pa": 1, "kpa": 1000, "bar barg": 10**5, "mpa": 10**6, "psi psig": Fraction("6894.757293168")},
    "volume": {"l L litre liter": 1, "m3": 1000},
    "energy": {"J joule": 1, "kJ": 1000},
    "": {"thousand": 1000, "million": 10**6},
}
_KNOWN = {
    word: (dimension, Fraction(size))
    for dimension, sizes in _SIZES.items()
    for words, size in sizes.items()
    for word in words.split()
}
_TOKEN = re.compile(r"ln\(.*\)|[1-9]\d{0,15}(?:,\d{3})*(?:e\d{1,2})?|[^\s·*/-]+|/")


@lru_cache(maxsize=1024)
def conversion(unit: str, into: str) -> float | None:
    """What a number in `unit` is multiplied by; None if the two are not known to measure the same thing."""
    (size, dimensions), (other_size, other_dimensions) = _parsed(unit), _parsed(into)
    return float(size / other_size) if dimensions == other_dimensions else None


def _parsed(unit: str) -> tuple[Fraction, Counter[str]]:
    size, power = Fraction(1), 1
    dimensions: Counter[str] = Counter()
    for token in _TOKEN.findall(unit.replace("kmyr", "km yr"))[:20]:
        # Letter case matters in a symbol (m, M) and not in a word; "ms" is not the plural of "m".
        word = token.lower().removesuffix("s") if len(token) > 2 else token
        if token.lower() in ("per", "/"):
            power = -1
        elif token[0] in "123456789":
            size *= Fraction(token.replace(",", "")) ** power
        else:
            dimension, factor = _KNOWN.get(word, (f"unit {word}", Fraction(1)))
            size *= factor**power
            dimensions[dimension] += power if dimension else 0
    return size, dimensions


def is_known_unit(unit: str) -> bool:
    return not any(dimension.startswith("unit ") for dimension in _parsed(unit)[1])


def rate_unit(unit: str) -> str:
    """From "years" to "per year", and from "1000 km yr" to "per 1000 km yr"."""
    return unit and f"per {unit.removesuffix('s') if unit.isalpha() and len(unit) > 2 else unit}"
