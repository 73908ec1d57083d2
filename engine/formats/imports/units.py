"""The factor that a unit in a heading stands for."""

import re

from ...study.errors import BowknotError
from ...study.units import conversion

_SHARES = ("", "probability", "fraction")
_SPELLINGS = (
    (r"10\^\(?([+-]?\d+)\)?", r"1e\1"),
    (r"(?<![\w.])e(?=[+-]?\d)", "1e"),
    (r"e\+?0*(?=\d)", "e"),
    (r"^in\s+|operating\s+", ""),
    (r"^fits?$", "per 1e9 hours"),
    (r"^fpmh$", "per 1e6 hours"),
    (r"^p\.?a\.?$|/\s*a$", "per year"),
    (r"(\w+)\s*\^?-1$", r"per \1"),
    (r"^(an?\s|(failures|events|times|occurrences)\s*(an?\s|per\s|/))", "per "),
    (r"^percent\b", "%"),
    (r"^%\s*(?=per|/)", "1e-2 "),
)
_SCALE = re.compile(r"[x×*]?\s*(1e-?\d{1,2})(?!\d)\s*(.*)")


def unit_factor(given: str, unit: str, place: str) -> float:
    """What a number in `given` is multiplied by to be in `unit`."""
    if given.lower() in ("", "-", "probability", unit.lower()):
        return 1
    if lost := re.search(r"(?<![\d.,^])10(-?[1-9])(?![\d.,])", given):
        cure = f"If it means ten to the power of {lost[1]}, write 1e{lost[1]}."
        raise BowknotError(place, f'"{given}" seems to have lost a raised exponent', cure)
    spelled, scale = given, 1.0
    for pattern, replacement in _SPELLINGS:
        if not re.fullmatch(r"[x×*]?\s*1e-1", spelled):
            spelled = re.sub(pattern, replacement, spelled, flags=re.IGNORECASE)
    if scaled := _SCALE.fullmatch(spelled):
        scale, spelled = float(scaled[1]), scaled[2] or unit
    if unit in _SHARES and spelled in ("%", *_SHARES):
        return scale / 100 if spelled == "%" else scale
    if (factor := conversion(spelled, unit)) is None:
        wanted = f'"{unit}"' if unit else "plain numbers"
        raise BowknotError(place, f'"{given}" cannot be converted to {wanted}', "Convert the column and its heading.")
    return scale * factor
