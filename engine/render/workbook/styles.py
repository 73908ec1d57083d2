"""How the workbook's cells look."""

import math
from typing import Any

from ...formats.numbers import CURRENCY_SIGNS
from ...models.base import PROBABILITY
from ..text.working import unit_words

Style = dict[str, Any]
_NAVY, _QUIET, _LINE = "#16233A", "#526177", "#DDE3EC"

TITLE: Style = {"bold": True, "font_size": 16, "font_color": _NAVY}
VERDICT: Style = {"bold": True, "font_size": 18, "shrink": True, "font_color": _NAVY}
SECTION: Style = {"bold": True, "font_size": 13, "font_color": _NAVY}
QUIET: Style = {"font_color": _QUIET}
WRAPPED: Style = {"text_wrap": True}
HEADING: Style = {"bold": True, "font_color": "#FFFFFF", "bg_color": _NAVY, "text_wrap": True, "valign": "bottom"}
ROW: Style = {"bottom": 1, "bottom_color": _LINE}
TOTAL: Style = {"bold": True, "bg_color": "#EEF2F8", "bottom": 1, "bottom_color": _LINE}
RIGHT: Style = {"align": "right"}
INDENTED: Style = {"align": "left", "indent": 1}
LINK: Style = {"font_color": "#0B5CAD", "underline": 1}
INPUT: Style = {"font_color": "#0B3FAD", "bg_color": "#FFF9DB", "border": 1, "border_color": "#C9B458", "locked": False}
CONSTANT: Style = {"italic": True, "font_color": "#5B3A8C", "bg_color": "#EFE8F8"}
BAD: Style = {"font_color": "#A3200F", "bg_color": "#FDE4E1"}
DOUBT: Style = {"font_color": "#6E4700", "bg_color": "#FDEFCB"}
GOOD: Style = {"font_color": "#14602F", "bg_color": "#DFF3E5"}


def unit_beside(unit: str, currency: str) -> str:
    """Without a currency's sign, which the number itself has."""
    return unit_words(unit).removeprefix(currency if currency in CURRENCY_SIGNS else "").strip()


def of_number(value: float, unit: str, currency: str) -> Style:
    """About four digits. A number that a changed input makes much smaller turns to a power of ten, and never to 0."""
    size = abs(value) if math.isfinite(value) else 0
    if unit == currency or unit.startswith(f"{currency} "):
        sign = f'"{currency}"' if currency in CURRENCY_SIGNS else ""
        digits = "0.000E+00" if 0 < size < 0.1 else "#,##0.00" if 0 < size < 100 else "#,##0"
        return {"num_format": sign + digits}
    if size == 0 or (size.is_integer() and size < 1000):
        return {"num_format": "General"}
    if size < 1e-3:
        return {"num_format": "0.000E+00"}
    if size >= 1000:
        return {"num_format": "#,##0" if value < 0 else "[<100]0.000E+00;#,##0"}
    magnitude = math.floor(math.log10(size))
    decimals = 3 - magnitude
    if unit == PROBABILITY and 0.99 < size < 1:
        decimals = 2 - math.floor(math.log10(1 - size))
    plain = f"#,##0.0{'#' * (decimals - 1)}"
    return {"num_format": plain if value < 0 else f"[<{10.0 ** (magnitude - 1):.4f}]0.000E+00;{plain}"}
