"""An alternative's change to a number, as people say it: "0.01", "half", "-30 %", "× 2"."""

import re

from ..edits.trying import Tried
from ..study.errors import BowknotError
from .numbers import parse_typed
from .quantities import read_quantity
from .shown import Shown, refuse_unit_in_doubt, shown_number

_NAMED = {"half": 1 / 2, "halved": 1 / 2, "third": 1 / 3, "quarter": 1 / 4, "fifth": 1 / 5, "tenth": 1 / 10}
_NAMED |= {"double": 2, "doubled": 2, "twice": 2, "triple": 3, "tripled": 3}
_NUMBER = r"([\d.,]+(?:e[+-]?\d+)?(?:\s*/\s*\d+)?)"
_SHARES = ("probability", "fraction")


def read_factor(text: str, unit: str) -> float | None:
    """None if the text is a value. A plain percentage is one only where the number is itself a share."""
    words = re.sub(r"^(a|one) | (of )?(the )?baseline$| as (much|often)$", "", " ".join(text.lower().split()))
    words = words.replace("−", "-").replace("–", "-")
    if words in _NAMED:
        return _NAMED[words]
    if found := re.fullmatch(rf"(?:[x×*]|times) ?{_NUMBER}|{_NUMBER} ?(?:[x×]|times)", words):
        return parse_typed(found[1] or found[2], "")
    if found := re.fullmatch(rf"[/÷] ?{_NUMBER}|{_NUMBER} times (?:less|lower)", words):
        return parse_typed(f"1/{found[1] or found[2]}", "")
    found = re.fullmatch(rf"([+-]|down|up)? ?{_NUMBER} ?% ?(less|lower|fewer|more|higher)?", words)
    if not found:
        return None
    share, direction = (parse_typed(found[2], "") or 0) / 100, found[1] or found[3]
    if not direction:
        return None if unit in _SHARES and "baseline" not in text.lower() else share
    if direction in ("+", "up", "more", "higher"):
        return round(1 + share, 14)
    if share > 1:
        raise BowknotError("", f'"{text.strip()}" takes away more than all of it', "Use at most 100 %.")
    return round(1 - share, 14)


def factor_words(factor: float) -> Shown:
    shown = shown_number(factor)
    # A factor is read without spaces between its thousands.
    return (shown if factor < 1000 else Shown.of(shown, shown)).within("× ")


def read_tried(text: str, now: float | None, unit: str, currency: str) -> Tried | None:
    """A value in place of `now`: a number, a change to it, or for a chance "half the time". None if it is blank."""
    words = " ".join(text.lower().split())
    if unit in _SHARES and (often := re.fullmatch(r"(always)|(never)|(?:a |one )?(.+?) (?:of )?the time", words)):
        if not often[3]:
            return Tried(float(bool(often[1])))
        return Tried(_NAMED.get(often[3]) or read_quantity(often[3], unit, "", currency).value or 0)
    if (factor := read_factor(text, unit)) is not None and now is not None:
        # Where the input is itself a factor, "a tenth" is its new value.
        return Tried(factor) if unit == "times" and "%" not in text else Tried(factor * now, scales_range=True)
    refuse_unit_in_doubt(text, shown_number(now, unit, currency))
    value = read_quantity(text, unit, "", currency).value
    return None if value is None else Tried(value)
