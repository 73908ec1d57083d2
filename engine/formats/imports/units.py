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
_OTHER_BASIS = re.compile(
    r"\bper (?!(item|unit|component|loop|failure|event|scenario|cause|person|site|plant)s?\b)\w+"
    r"|\b(19|20)\d\d ?(-|–|to) ?(19|20)?\d\d\b"
    r"|\b\d+[ -]?(years|yrs)\b|\bsince \w+|\bto date\b",
    re.IGNORECASE,
)
_YEARLY = re.compile(r"\b(annual(i[sz]ed)?|yearly)\b", re.IGNORECASE)


def basis_in(heading: str, unit: str) -> str:
    """Words of a heading without a unit that say what its numbers are per, such as "per start" or "2015-2024"."""
    if _YEARLY.search(heading) and unit not in _SHARES:
        return unit if unit.endswith("per year") else "for a year"
    found = _OTHER_BASIS.search(heading) if "per " in unit else None
    return found[0] if found else ""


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
